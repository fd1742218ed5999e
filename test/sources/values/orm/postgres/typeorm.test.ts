import { DataSource, EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { POST_IDS, POSTS, USERS } from '../support/blog.js';
import {
  browser,
  column,
  fields,
  follow,
  open,
  openFirstPage,
  remarks,
  row,
  rows,
} from '../support/browser.js';
import { lacksPostgres, startPostgres } from '../support/postgres.js';

class User {}
class Post {}
class Seat {}
class Ticket {}

const key = { type: 'int', primary: true };
const text = { type: 'text', nullable: true };
const number = { type: 'int', nullable: true };
const entities = [
  new EntitySchema({
    name: 'User',
    target: User,
    columns: { id: key, name: { type: 'text', unique: true } },
    relations: {
      posts: { type: 'one-to-many', target: 'Post', inverseSide: 'author' },
      badges: { type: 'one-to-many', target: 'Badge', inverseSide: 'holder' },
    },
  }),
  new EntitySchema({
    name: 'Post',
    target: Post,
    columns: {
      id: key,
      title: text,
      authorId: number,
      deletedAt: { type: 'timestamp', deleteDate: true },
    },
    relations: {
      author: { type: 'many-to-one', target: 'User', inverseSide: 'posts' },
      editor: { type: 'many-to-one', target: 'User' },
    },
  }),
  new EntitySchema({
    name: 'Badge',
    columns: { id: key, label: text, holderName: text },
    relations: {
      holder: {
        type: 'many-to-one',
        target: 'User',
        inverseSide: 'badges',
        joinColumn: { name: 'holderName', referencedColumnName: 'name' },
      },
    },
  }),
  new EntitySchema({
    name: 'Seat',
    target: Seat,
    columns: { line: key, place: key },
    relations: {
      tickets: { type: 'one-to-many', target: 'Ticket', inverseSide: 'seat' },
      sponsor: { type: 'many-to-one', target: 'User', eager: true },
    },
  }),
  new EntitySchema({
    name: 'Ticket',
    target: Ticket,
    columns: { day: key, serial: key },
    relations: { seat: { type: 'many-to-one', target: 'Seat', inverseSide: 'tickets' } },
  }),
];

describe.skipIf(lacksPostgres)('TypeORM on PostgreSQL', () => {
  let postgres, source, read;
  const posts = (manager = source.manager) =>
    manager.createQueryBuilder(Post, 'post').where('post.authorId = 1');
  const ownerOf = async (record, name = 'author') => (await follow(read(record), name)).value();

  async function inTransaction(work) {
    const runner = source.createQueryRunner();
    await runner.startTransaction();
    try {
      await work(runner.manager);
    } finally {
      await runner.rollbackTransaction();
      await runner.release();
    }
  }

  beforeAll(async () => {
    postgres = await startPostgres();
    const { host, user: username, database } = postgres.connection;
    const cache = { alwaysEnabled: true, duration: 600_000 };
    source = new DataSource({
      type: 'postgres',
      host,
      username,
      database,
      entities,
      cache,
      synchronize: true,
    });
    const { manager } = await source.initialize();
    await manager.insert(User, USERS);
    await manager.insert(Post, POSTS);
    await manager.insert(Post, { id: 700, authorId: 2, editor: { id: 1 }, deletedAt: new Date() });
    await manager.insert(
      'Badge',
      [1, 2].map((id) => ({ id, label: `b${id}`, holderName: 'second' })),
    );
    await manager.insert(Seat, [
      { line: 1, place: 2, sponsor: { id: 2 } },
      { line: 2, place: 1 },
    ]);
    await manager.insert(Ticket, { day: 5, serial: 6, seat: { line: 1, place: 2 } });
    read = browser({ typeorm: source });
  });
  afterAll(async () => {
    await source.destroy();
    await postgres.stop();
  });

  test('neither a builder nor a relation touches the cache', async () => {
    await source.queryResultCache.clear();
    const builder = posts().cache('all-posts', 600_000);
    expect(column(await open(read(builder)), 'id')).toEqual(POST_IDS);
    expect((await follow(read(Object.assign(new User(), { id: 1 })), 'posts')).size).toBe(250);
    expect(await postgres.query('select from "query-result-cache"')).toEqual([]);
    expect(await builder.getMany()).toHaveLength(250);
  });

  test('a builder takes no lock, and keeps its own', () =>
    inTransaction(async (manager) => {
      const builder = posts(manager)
        .setLock('pessimistic_write')
        .setOnLocked('skip_locked')
        .cache(false);
      expect((await open(read(builder))).size).toBe(250);
      expect(await postgres.hasLockedRows('post')).toBe(false);
      await builder.getMany();
      expect(await postgres.hasLockedRows('post')).toBe(true);
    }));

  test.each([
    ['post.id in (select id from post for update)', 'locks rows'],
    ['pg_try_advisory_lock(post.id)', 'takes a lock'],
  ])('%s is refused', async (condition, reason) => {
    await expect(open(read(posts().andWhere(condition)))).rejects.toThrow(reason);
  });

  test('a text that reads like a lock is none', async () => {
    expect((await open(read(posts().andWhere("post.title = 'due for update'")))).size).toBe(0);
  });

  test('failing builders, even at the same time, leave the transaction as it was', () =>
    inTransaction(async (manager) => {
      await manager.insert(User, { id: 3, name: 'third' });
      const builders = [
        posts(manager).andWhere('nope = 1'),
        posts(manager),
        posts(manager).andWhere('1 / 0 = 1'),
      ];
      const results = await Promise.all(builders.map((each) => openFirstPage(read(each))));
      expect(results.map((each) => each.size ?? each.text())).toEqual([
        expect.stringContaining('column "nope" does not exist'),
        100,
        expect.stringContaining('division by zero'),
      ]);
      expect(await manager.query('select name from "user" where id = 3')).toEqual([
        { name: 'third' },
      ]);
    }));

  test('the records of a builder read their relations in its transaction, and after it', async () => {
    let user;
    await inTransaction(async (manager) => {
      await manager.insert(Post, { id: 500, authorId: 2 });
      user = row(await open(read(manager.createQueryBuilder(User, 'u').where('u.id = 2'))), 0);
      expect(column(await follow(user, 'posts'), 'id')).toEqual([500]);
    });
    expect((await follow(user, 'posts')).size).toBe(0);
  });

  test('an unsaved record belongs to what it names', async () => {
    const unsaved = (values) => Object.assign(new Post(), values);
    expect(await ownerOf(unsaved({ authorId: 2 }))).toEqual(USERS[1]);
    expect(await ownerOf(unsaved({ editor: { id: 1 } }), 'editor')).toEqual(USERS[0]);
    expect(await ownerOf(unsaved({ editor: 2 }), 'editor')).toEqual(USERS[1]);
    const author = new User();
    expect(await ownerOf(unsaved({ author }))).toBe(author);
    await expect(ownerOf(unsaved({}))).rejects.toThrow('has no authorId');
  });

  test('a soft-deleted record keeps its owners, with or without a key property', async () => {
    const post = await source.manager.findOne(Post, { where: { id: 700 }, withDeleted: true });
    expect([await ownerOf(post), await ownerOf(post, 'editor')]).toEqual([USERS[1], USERS[0]]);
  });

  test.each([
    [{ authorId: 2 }, USERS[1]],
    [{ author: { id: 2 } }, USERS[1]],
    [{ authorId: null }, null],
    [{ author: null }, null],
  ])('a record edited with %o belongs to its new owner', async (edit, owner) => {
    const post = await source.manager.findOne(Post, {
      where: { id: 1 },
      relations: { author: true },
    });
    expect(await ownerOf(Object.assign(post, edit))).toEqual(owner);
  });

  test('an uncommitted record belongs to its owner', () =>
    inTransaction(async (manager) => {
      const post = await manager.save(manager.create(Post, { id: 501, authorId: 2 }));
      expect(await ownerOf(post)).toEqual(USERS[1]);
    }));

  test('composite keys lead both ways', async () => {
    const seat = await follow(read(await source.manager.findOneBy(Ticket, { day: 5 })), 'seat');
    expect(fields(seat)).toEqual({ line: 1, place: 2, sponsor: 'User' });
    expect(column(await follow(seat, 'tickets'), 'serial')).toEqual([6]);
  });

  test('a relation to another column than the primary key needs that column', async () => {
    const badges = await follow(read(Object.assign(new User(), { name: 'second' })), 'badges');
    expect(column(badges, 'label')).toEqual(['b1', 'b2']);
    const partial = await source.manager.findOne(User, { where: { id: 2 }, select: { id: true } });
    await expect(follow(read(partial), 'badges')).rejects.toThrow('has no name');
  });

  test('a record without a class is known by its fields', async () => {
    const badge = await source.manager.findOneBy('Badge', { id: 1 });
    expect(read(badge).type).toBe('Badge');
    expect(await remarks(read(badge))).toEqual(['model: Badge, going by its fields']);
    expect(await ownerOf(badge, 'holder')).toEqual(USERS[1]);
  });

  test('added columns show on their entities', async () => {
    const doubled = posts().addSelect('post.id * 2', 'twice').addSelect('length(post.title)');
    const list = await open(read(doubled));
    expect(column(list, 'twice')).toEqual(POST_IDS.map((id) => id * 2));
    expect(fields(row(list, 1))).toMatchObject({ id: 2, title: 'even', length: 4 });

    const joined = source
      .createQueryBuilder(User, 'u')
      .leftJoin('u.badges', 'badge')
      .addSelect('badge.label', 'labels')
      .addSelect('upper(u.name)', 'shout');
    expect(rows(await open(read(joined))).map((each) => each.value())).toMatchObject([
      { ...USERS[0], labels: null, shout: 'FIRST' },
      { ...USERS[1], labels: expect.arrayContaining(['b1', 'b2']), shout: 'SECOND' },
    ]);
  });

  test('relations that a builder loads by separate queries are there', async () => {
    const options = { relations: { author: true }, relationLoadStrategy: 'query', take: 1 };
    const [post] = (await open(read(posts().setFindOptions(options)))).value();
    expect(post.author).toEqual(USERS[0]);
  });

  test('a builder that cannot be paged says so, before and after', async () => {
    const lazy = read(posts().select('post.id', 'id').groupBy('post.id'));
    expect(lazy.text()).toBe('loads whole');
    const list = await openFirstPage(lazy);
    expect([list.size, list.children.count]).toEqual([250, 250]);
    expect(list.note).toMatch(/^loaded whole · \d+ ms · 1 query$/);
  });
});
