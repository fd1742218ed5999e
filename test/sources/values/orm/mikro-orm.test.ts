import { Collection, EntitySchema, MikroORM, raw, wrap } from '@mikro-orm/libsql';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { IDS_BY_TITLE, ODD_IDS, ORPHAN, POST_IDS, POSTS, USERS } from './support/blog.js';
import {
  browser,
  column,
  draw,
  fields,
  follow,
  kinds,
  open,
  row,
  rows,
} from './support/browser.js';

class User {
  posts = new Collection(this);
}

const id = { type: 'number', primary: true };
const text = { type: 'string' };
const authored = { kind: '1:m', entity: 'Post', mappedBy: 'author' };
const entities = [
  new EntitySchema({
    class: User,
    properties: {
      id,
      name: text,
      posts: { ...authored },
      oddPosts: { ...authored, where: { title: 'odd' }, orderBy: { id: 'desc' } },
      profile: { kind: '1:1', entity: 'Profile', mappedBy: 'user' },
      queue: { kind: 'm:n', entity: 'Post', owner: true, fixedOrder: true },
    },
  }),
  new EntitySchema({
    name: 'Post',
    properties: {
      id,
      title: text,
      author: { kind: 'm:1', entity: 'User', nullable: true, ref: true },
      tags: { kind: 'm:n', entity: 'Tag', owner: true, inversedBy: 'posts' },
    },
  }),
  new EntitySchema({
    name: 'Profile',
    properties: { id, bio: text, user: { kind: '1:1', entity: 'User', owner: true } },
  }),
  new EntitySchema({
    name: 'Tag',
    properties: { id, label: text, posts: { kind: 'm:n', entity: 'Post', mappedBy: 'tags' } },
  }),
];

const read = browser();
const sent = [];
let orm, em;
const posts = () => em.createQueryBuilder('Post', 'post').where({ author: 1 });

beforeAll(async () => {
  const logger = (line) => sent.push(line);
  orm = await MikroORM.init({ entities, dbName: ':memory:', debug: ['query'], logger });
  await orm.schema.createSchema();
  const seeder = orm.em.fork();
  await seeder.insertMany(User, USERS);
  await seeder.insertMany(
    'Post',
    POSTS.map(({ authorId, ...post }) => ({ ...post, author: authorId })),
  );
  await seeder.insert('Profile', { id: 7, bio: 'writes', user: 1 });
  seeder.create('Tag', { id: 1, label: 'a', posts: POST_IDS.toReversed() });
  seeder.create('Tag', { id: 2, label: 'b', posts: [1] });
  const user = await seeder.findOne(User, 2, { populate: ['queue'] });
  user.queue.set([3, 1, 2].map((key) => seeder.getReference('Post', key)));
  await seeder.flush();
});
beforeEach(() => {
  em = orm.em.fork();
  sent.length = 0;
});
afterAll(() => orm.close());

test('an entity reads as its columns and references, with no query', async () => {
  const post = await em.findOne('Post', 1);
  draw(read([post, post.tags, posts()]));
  expect(read(post).type).toBe('Post');
  expect(fields(read(post))).toEqual({ id: 1, title: 'odd', author: 'Reference<User>' });
  expect(row(read(post), 'author').text()).toBe('id: 1');
  expect(await kinds(read(post))).toEqual({ author: 'belongs to', tags: 'has many, through' });
  expect(sent).toHaveLength(1);
});

test('loaded collections and references read as their entities', async () => {
  const post = read(await em.findOne('Post', 1, { populate: ['tags', 'author'] }));
  expect(row(post, 'tags').type).toBe('Collection<Tag>');
  expect(column(row(post, 'tags'), 'label').toSorted()).toEqual(['a', 'b']);
  expect(fields(row(post, 'author'))).toMatchObject(USERS[0]);
});

test('relations of every kind load in order', async () => {
  const user = read(await em.findOne(User, 1));
  expect(await kinds(user)).toEqual({
    posts: 'has many',
    oddPosts: 'has many, scoped',
    profile: 'has one',
    queue: 'has many, through',
  });
  expect(column(await follow(user, 'posts'), 'id')).toEqual(POST_IDS);
  expect(column(await follow(user, 'oddPosts'), 'id')).toEqual(ODD_IDS.toReversed());
  expect(fields(await follow(await follow(user, 'profile'), 'user'))).toMatchObject(USERS[0]);
  expect(column(await follow(read(await em.findOne(User, 2)), 'queue'), 'id')).toEqual([3, 1, 2]);
  expect((await follow(user, 'queue')).size).toBe(0);
  expect((await follow(read(await em.findOne('Post', ORPHAN)), 'author')).kind).toBe('null');
});

test('a join table is paged from either side', async () => {
  const tags = await follow(read(await em.findOne('Post', 1)), 'tags');
  expect(column(tags, 'label')).toEqual(['a', 'b']);
  expect(column(await follow(row(tags, 0), 'posts'), 'id')).toEqual(POST_IDS);
});

test('opening neither fills the identity map nor flushes it', async () => {
  const post = await em.findOne('Post', 1);
  post.title = 'edited';
  const managed = em.getUnitOfWork().getIdentityMap().keys();
  expect(column(await open(read(post.tags)), 'label')).toEqual(['a', 'b']);
  expect(fields(await open(read(post.author)))).toMatchObject(USERS[0]);
  expect((await open(read(posts()))).size).toBe(250);
  expect([post.tags.isInitialized(), wrap(post.author).isInitialized()]).toEqual([false, false]);
  expect(em.getUnitOfWork().getIdentityMap().keys()).toEqual(managed);
  expect(sent.filter((line) => line.includes('update'))).toEqual([]);
});

test('relations see the transaction that their entity is in', async () => {
  await em.begin();
  try {
    await em.insert('Post', { id: 500, title: 'draft', author: 2 });
    expect(column(await follow(read(await em.findOne(User, 2)), 'posts'), 'id')).toEqual([500]);
  } finally {
    await em.rollback();
  }
});

test('an unmanaged entity needs the setting', async () => {
  const user = Object.assign(new User(), { id: 1 });
  await expect(follow(read(user), 'posts')).rejects.toThrow('set orm.mikroorm');
  for (const mikroorm of [orm, orm.em]) {
    expect((await follow(browser({ mikroorm })(user), 'posts')).size).toBe(250);
  }
  await expect(follow(browser({ mikroorm: orm })(new User()), 'posts')).rejects.toThrow(
    'has no id',
  );
});

test('a builder keeps its order and bounds, before and after its owner has run it', async () => {
  const builder = posts().orderBy({ title: 'asc' }).limit(150, 5);
  expect(read(builder).type).toBe('Query<Post>');
  expect(column(await open(read(builder)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
  expect(await builder.getResultList()).toHaveLength(150);
  expect(column(await open(read(builder)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
});

test('a builder with joins gives each entity once', async () => {
  const builder = posts().select('*').leftJoinAndSelect('post.tags', 'tag');
  expect(column(await open(read(builder)), 'id')).toEqual(POST_IDS);
  await builder.getResultList();
  expect((await open(read(builder))).size).toBe(250);
});

test('a builder may count or group, but not write', async () => {
  expect((await open(read(posts().count()))).value()).toBe(250);
  const grouped = posts()
    .select(['title', raw('count(*) as n')])
    .groupBy('title');
  expect(rows(await open(read(grouped))).map(fields)).toEqual([
    { title: 'even', n: 125 },
    { title: 'odd', n: 125 },
  ]);
  expect(read(em.createQueryBuilder('Post').delete()).activate).toBeUndefined();
  const joinedUpdate = em
    .createQueryBuilder('Post')
    .update({ title: '' })
    .where({ author: { name: 'first' } });
  joinedUpdate.getQuery();
  expect(read(joinedUpdate).activate).toBeUndefined();
});
