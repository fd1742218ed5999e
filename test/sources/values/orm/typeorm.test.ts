import {
  BaseEntity,
  ChildEntity,
  DataSource,
  Entity,
  EntitySchema,
  ManyToOne,
  PrimaryColumn,
  TableInheritance,
} from 'typeorm';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { IDS_BY_TITLE, ORPHAN, POST_IDS, POSTS, USERS } from './support/blog.js';
import {
  browser,
  column,
  draw,
  fields,
  follow,
  kinds,
  open,
  range,
  row,
  rows,
  unmarked,
} from './support/browser.js';

class User {}
class Post extends BaseEntity {}

class Note {}
PrimaryColumn('int')(Note.prototype, 'id');
ManyToOne(() => Note)(Note.prototype, 'parent');
TableInheritance({ column: { type: 'text', name: 'type' } })(Note);
Entity()(Note);

class Reminder extends Note {}
ChildEntity()(Reminder);

const id = { type: 'int', primary: true };
const text = { type: 'text' };
const entities = [
  Note,
  Reminder,
  new EntitySchema({
    name: 'User',
    target: User,
    columns: { id, name: text },
    relations: {
      posts: { type: 'one-to-many', target: 'Post', inverseSide: 'author' },
      profile: { type: 'one-to-one', target: 'Profile', inverseSide: 'user', lazy: true },
    },
  }),
  new EntitySchema({
    name: 'Post',
    target: Post,
    columns: { id, title: text, authorId: { type: 'int', nullable: true } },
    relations: {
      author: { type: 'many-to-one', target: 'User', inverseSide: 'posts' },
      tags: {
        type: 'many-to-many',
        target: 'Tag',
        inverseSide: 'posts',
        joinTable: true,
        eager: true,
      },
    },
  }),
  new EntitySchema({
    name: 'Profile',
    columns: { id, bio: text },
    relations: { user: { type: 'one-to-one', target: 'User', joinColumn: true } },
  }),
  new EntitySchema({
    name: 'Tag',
    columns: { id, label: text },
    relations: { posts: { type: 'many-to-many', target: 'Post', inverseSide: 'tags' } },
  }),
];

const sent = [];
const logger = { logQuery: (sql) => sent.push(sql), logQueryError() {}, logSchemaBuild() {} };
const source = new DataSource({ type: 'sqljs', entities, synchronize: true, logger });
const read = browser({ typeorm: source });
const firstUser = () => source.manager.findOneBy(User, { id: 1 });
const posts = () => source.createQueryBuilder(Post, 'post').where('post.authorId = :id', { id: 1 });

beforeAll(async () => {
  await source.initialize();
  await source.manager.insert(User, USERS);
  await source.manager.insert(Post, POSTS);
  await source.manager.insert('Profile', { id: 7, bio: 'writes', user: { id: 1 } });
  await source.manager.insert('Tag', [
    { id: 1, label: 'a' },
    { id: 2, label: 'b' },
  ]);
  await source.createQueryBuilder().relation(Post, 'tags').of([1, 2]).add([2, 1]);
});
beforeEach(() => void sent.splice(0));
afterAll(() => source.destroy());

test('drawing entities and builders runs no query, not even of a lazy relation', async () => {
  const user = await firstUser();
  draw(read([user, posts()]));
  expect(read(user).type).toBe('User');
  expect(fields(read(user))).toEqual(USERS[0]);
  expect(await kinds(read(user))).toEqual({ posts: 'has many', profile: 'has one' });
  expect(sent).toHaveLength(1);
});

test('a lazy relation that is loaded reads under its own name', async () => {
  const opened = await follow(read(await Post.findOneBy({ id: 1 })), 'author');
  for (const user of [await firstUser(), opened.value()]) {
    await user.profile;
    expect(Object.keys(fields(read(user)))).toEqual(['id', 'name', 'profile']);
  }
});

test('a list is paged by entity despite an eager join, and its queries are counted', async () => {
  const user = await firstUser();
  sent.length = 0;
  const list = await follow(read(user), 'posts');
  expect(column(list, 'id')).toEqual(POST_IDS);
  expect(list.note).toContain(`${sent.length} queries`);
  expect({ ...user }).toEqual(USERS[0]);
});

test('records with no class of their own lead on to their relations', async () => {
  const profile = await follow(read(await firstUser()), 'profile');
  expect(profile.type).toBe('Profile');
  expect(await kinds(profile)).toEqual({ user: 'belongs to' });
  expect(fields(await follow(profile, 'user'))).toEqual(USERS[0]);
});

test('its values have the adapters loaded', async () => {
  expect(unmarked([await Post.findOneBy({ id: 1 }), posts()])).toEqual([]);
});

test('a BaseEntity needs no setting', async () => {
  const post = browser()(await Post.findOneBy({ id: 1 }));
  expect(await kinds(post)).toEqual({ author: 'belongs to', tags: 'has many, through' });
  const tags = await follow(post, 'tags');
  expect(column(tags, 'label')).toEqual(['a', 'b']);
  expect(column(await follow(row(tags, 0), 'posts'), 'id')).toEqual([1, 2]);
  const author = await follow(post, 'author');
  expect((await follow(author, 'posts')).size).toBe(250);
});

test('a decorated entity without a data source names the setting', async () => {
  const note = browser()(Object.assign(new Note(), { id: 1 }));
  expect(await kinds(note)).toEqual({ parent: 'belongs to' });
  await expect(follow(note, 'parent')).rejects.toThrow('set orm.typeorm');
});

test('an entity of a subclass reads as that subclass', async () => {
  await source.manager.insert(Reminder, { id: 1 });
  expect(fields(await open(read(source.createQueryBuilder(Note, 'note'))))).toEqual({
    0: 'Reminder',
  });
});

test('a null key gives null, and a missing one is named', async () => {
  expect((await follow(read(await Post.findOneBy({ id: ORPHAN })), 'author')).kind).toBe('null');
  await expect(follow(read(new User()), 'posts')).rejects.toThrow('has no id');
});

test('a builder keeps its order and bounds, and is left as it was', async () => {
  const builder = posts().orderBy('post.title').skip(5).take(150);
  const before = builder.getQuery();
  expect(read(builder).type).toBe('Query<Post>');
  expect(column(await open(read(builder)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
  expect(builder.getQuery()).toBe(before);
  expect(column(await open(read(posts().limit(110).offset(1))), 'id')).toEqual(range(2, 111));
});

test('a builder with joins gives each entity once', async () => {
  const joined = () => posts().leftJoinAndSelect('post.tags', 'tag');
  expect(column(await open(read(joined())), 'id')).toEqual(POST_IDS);
  const byTag = column(await open(read(joined().orderBy('tag.label'))), 'id');
  expect(byTag.toSorted((a, b) => a - b)).toEqual(POST_IDS);
});

test('a grouped builder gives raw rows', async () => {
  const builder = posts().select('post.title', 'title').addSelect('count(*)', 'n').groupBy('title');
  expect(rows(await open(read(builder))).map(fields)).toEqual([
    { title: 'even', n: 125 },
    { title: 'odd', n: 125 },
  ]);
});

test('a builder that writes is never run', async () => {
  expect(read(posts().delete()).activate).toBeUndefined();
  const hidden = posts().addCommonTableExpression('DELETE FROM post RETURNING id', 'gone');
  await expect(open(read(hidden))).rejects.toThrow('writes to the database');
  expect(sent).toEqual([]);
});
