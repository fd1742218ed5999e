// The tests that MikroORM 6 and 7 both pass on PostgreSQL.
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { IDS_BY_TITLE, ORPHAN, POST_IDS, POSTS, USERS } from './blog.js';
import {
  browser,
  column,
  computed,
  draw,
  fields,
  follow,
  kinds,
  open,
  openFirstPage,
  row,
  rows,
  unmarked,
} from './browser.js';
import { startPostgres } from './postgres.js';

const id = { type: 'number', primary: true };
const text = { type: 'string' };

function defineEntities({ EntitySchema }, isVersion7) {
  class User {
    get shout() {
      return this.name.toUpperCase();
    }
  }
  class Post {}
  class Tag {}
  class Badge {}
  const holder = { kind: 'm:1', entity: () => User, inversedBy: 'badges' };
  const properties = new Map([
    [
      User,
      {
        id,
        name: { ...text, unique: true },
        shout: { ...text, persist: false, getter: true },
        posts: { kind: '1:m', entity: () => Post, mappedBy: 'author' },
        badges: { kind: '1:m', entity: () => Badge, mappedBy: 'holder' },
      },
    ],
    [
      Post,
      {
        id,
        title: text,
        author: { kind: 'm:1', entity: () => User, nullable: true, ref: true, inversedBy: 'posts' },
        tags: { kind: 'm:n', entity: () => Tag, owner: true, inversedBy: 'posts' },
      },
    ],
    [
      Tag,
      {
        id,
        label: text,
        about: { ...text, lazy: true, ref: true },
        posts: { kind: 'm:n', entity: () => Post, mappedBy: 'tags' },
      },
    ],
    [Badge, { id, holder: isVersion7 ? { ...holder, targetKey: 'name' } : holder }],
  ]);
  if (isVersion7) {
    class Remark {}
    const subject = { kind: 'm:1', entity: () => [User, Tag] };
    properties.set(Remark, { id, subject });
    properties.get(Tag).remarks = { kind: '1:m', entity: () => Remark, mappedBy: 'subject' };
  }
  const entities = [...properties].map(
    ([entity, each]) => new EntitySchema({ class: entity, properties: each }),
  );
  return { User, Post, Tag, Badge, entities };
}

export function testMikroOrm(library, { isVersion7 }) {
  const { LockMode, MikroORM, raw } = library;
  const { User, Post, Tag, Badge, entities } = defineEntities(library, isVersion7);
  const read = browser();
  const sent = [];
  let postgres, orm, em;
  const posts = () => em.createQueryBuilder(Post, 'post').where({ author: 1 });

  async function inTransaction(work) {
    await em.begin();
    try {
      await work();
    } finally {
      await em.rollback();
    }
  }

  beforeAll(async () => {
    postgres = await startPostgres();
    const { host, user, database: dbName } = postgres.connection;
    const logger = (line) => sent.push(line);
    orm = await MikroORM.init({ host, user, dbName, entities, debug: ['query'], logger });
    await postgres.query(await orm.schema.getCreateSchemaSQL());
    const seeder = orm.em.fork();
    await seeder.insertMany(User, structuredClone(USERS));
    await seeder.insertMany(
      Post,
      POSTS.map(({ authorId, ...post }) => ({ ...post, author: authorId })),
    );
    await postgres.query(`
      insert into tag (id, label, about) values (1, 'a', 'first tag'), (2, 'b', '');
      insert into post_tags select id, 1 from post where id <= 250 union select 1, 2;
      insert into badge values (1, '${isVersion7 ? 'second' : 2}')`);
  });
  beforeEach(() => {
    em = orm.em.fork();
    sent.length = 0;
  });
  afterAll(async () => {
    await orm.close();
    await postgres.stop();
  });

  test('an entity reads as its columns and references, with no query', async () => {
    const post = await em.findOne(Post, 1);
    draw(read([post, post.tags, posts()]));
    expect(fields(read(post))).toEqual({ id: 1, title: 'odd', author: 'Reference<User>' });
    expect(await kinds(read(post))).toEqual({ author: 'belongs to', tags: 'has many, through' });
    expect(sent).toHaveLength(1);
  });

  test('populated collections and references, and virtual properties, show', async () => {
    const post = read(await em.findOne(Post, 1, { populate: ['tags', 'author'] }));
    expect(row(post, 'tags').type).toBe('Collection<Tag>');
    expect(column(row(post, 'tags'), 'label').toSorted()).toEqual(['a', 'b']);
    expect(computed(row(row(post, 'author'), 'shout'))).toBe('FIRST');
  });

  test('relations load in order, and leave the identity map alone', async () => {
    const post = await em.findOne(Post, 1);
    const managed = em.getUnitOfWork().getIdentityMap().keys();
    const tags = await open(read(post.tags));
    expect(column(tags, 'label')).toEqual(['a', 'b']);
    expect(column(await follow(row(tags, 0), 'posts'), 'id')).toEqual(POST_IDS);
    expect(column(await follow(await open(read(post.author)), 'posts'), 'id')).toEqual(POST_IDS);
    expect(em.getUnitOfWork().getIdentityMap().keys()).toEqual(managed);
    expect((await follow(read(await em.findOne(Post, ORPHAN)), 'author')).kind).toBe('null');
  });

  test('an edited or unsaved entity belongs to the owner that it holds', async () => {
    const post = em.assign(await em.findOne(Post, 1), { author: 2 });
    expect(fields(await follow(read(post), 'author'))).toMatchObject(USERS[1]);
    const draft = em.create(Post, { title: '', author: await em.findOne(User, 2) });
    expect(fields(await follow(read(draft), 'author'))).toMatchObject(USERS[1]);
    const author = em.create(User, { name: 'new' });
    expect((await follow(read(em.create(Post, { title: '', author })), 'author')).value()).toBe(
      author,
    );
    expect(sent.filter((line) => /insert|update/.test(line))).toEqual([]);
  });

  test.runIf(isVersion7)('a relation with a targetKey leads both ways', async () => {
    const badge = read(await em.findOne(Badge, 1));
    expect(row(badge, 'holder').text()).toBe('name: second');
    expect(fields(await open(row(badge, 'holder')))).toMatchObject(USERS[1]);
    const holder = await follow(badge, 'holder');
    expect(column(await follow(holder, 'badges'), 'id')).toEqual([1]);
    const partial = browser({ mikroorm: orm })(Object.assign(new User(), { id: 2 }));
    await expect(follow(partial, 'badges')).rejects.toThrow('has no name');
  });

  test('a builder keeps its order and bounds, before and after its owner has run it', async () => {
    const builder = posts().orderBy({ title: 'asc' }).limit(150, 5);
    expect(read(builder).type).toBe('Query<Post>');
    expect(column(await open(read(builder)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
    expect(await builder.getResultList()).toHaveLength(150);
    expect(column(await open(read(builder)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
  });

  test('a builder may join, count or group, but not write', async () => {
    const joined = posts().select('*').leftJoinAndSelect('post.tags', 'tag');
    expect(column(await open(read(joined)), 'id')).toEqual(POST_IDS);
    await joined.getResultList();
    expect((await open(read(joined))).size).toBe(250);
    const limited = posts()
      .select('*')
      .leftJoinAndSelect('post.tags', 'tag')
      .orderBy({ id: 'asc' })
      .limit(3, 1);
    await limited.getResultList();
    expect(column(await open(read(limited)), 'id')).toEqual([2, 3, 4]);
    expect((await open(read(posts().count()))).value()).toBe(250);
    const grouped = posts()
      .select(['title', raw('count(*)::int as n')])
      .groupBy('title')
      .orderBy({ title: 'asc' });
    expect(rows(await open(read(grouped))).map(fields)).toEqual([
      { title: 'even', n: 125 },
      { title: 'odd', n: 125 },
    ]);
    expect(read(em.createQueryBuilder(Tag).delete()).activate).toBeUndefined();
    const joinedUpdate = em
      .createQueryBuilder(Post)
      .update({ title: '' })
      .where({ author: { name: 'first' } });
    joinedUpdate.getQuery();
    expect(read(joinedUpdate).activate).toBeUndefined();
  });

  test('its values have the adapters loaded', async () => {
    const post = await em.findOne(Post, 1);
    expect(unmarked([post, post.tags, post.author, posts()])).toEqual([]);
  });

  test('a lazy column shows once it is loaded', async () => {
    const tag = await em.findOne(Tag, 1);
    expect(fields(read(tag))).toEqual({ id: 1, label: 'a' });
    await tag.about.load();
    expect(fields(read(tag)).about).toBe('first tag');
  });

  test('added columns show on their entities', async () => {
    const builder = posts()
      .select(['*', raw('length(title) as size')])
      .limit(2);
    expect(column(await open(read(builder)), 'size')).toEqual([3, 4]);
  });

  test.runIf(isVersion7)('a polymorphic relation leads both ways', async () => {
    await postgres.query(
      "insert into remark (id, subject_type, subject_id) values (1, 'user', 1), (2, 'tag', 1)",
    );
    const remarks = await follow(read(await em.findOne(Tag, 1)), 'remarks');
    expect(column(remarks, 'id')).toEqual([2]);
    expect((await follow(row(remarks, 0), 'subject')).type).toBe('Tag');
  });

  test('a builder neither fills the cache nor reads it', async () => {
    const builder = posts().cache(['all-posts', 600_000]);
    expect(column(await open(read(builder)), 'id')).toEqual(POST_IDS);
    expect(await builder.getResultList()).toHaveLength(250);
    expect((await openFirstPage(read(builder))).size).toBe(100);
  });

  test('a builder takes no lock, and keeps its own', () =>
    inTransaction(async () => {
      const builder = posts().setLockMode(LockMode.PESSIMISTIC_WRITE);
      builder.getQuery();
      expect((await open(read(builder))).size).toBe(250);
      expect(await postgres.hasLockedRows('post')).toBe(false);
      await builder.getResultList();
      expect(await postgres.hasLockedRows('post')).toBe(true);
    }));

  test('a failure names its cause, and leaves the transaction as it was', () =>
    inTransaction(async () => {
      await em.insert(Post, { id: 500, title: 'draft', author: 2 });
      const failed = await openFirstPage(read(posts().andWhere('id - 1 = title - 1')));
      expect(failed.text()).toMatch(
        /^(\w+: )?operator does not exist: character varying - integer/,
      );
      const user = read(await em.findOne(User, 2));
      await em.execute('alter table badge rename to gone');
      await expect(follow(user, 'badges')).rejects.toThrow(
        /^(\w+: )?relation "badge" does not exist/,
      );
      expect(column(await follow(user, 'posts'), 'id')).toEqual([500]);
    }));
}
