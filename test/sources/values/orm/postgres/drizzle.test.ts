import { eq, relations, sql } from 'drizzle-orm';
import { Cache } from 'drizzle-orm/cache/core';
import { drizzle as onNodePostgres } from 'drizzle-orm/node-postgres';
import { integer, pgTable, text } from 'drizzle-orm/pg-core';
import { drizzle as onPostgresJs } from 'drizzle-orm/postgres-js';
import pg from 'pg';
import postgresJs from 'postgres';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { view } from '../../../../support/viewer.js';
import { POST_IDS, POSTS, USERS } from '../support/blog.js';
import {
  browser,
  column,
  fields,
  follow,
  open,
  openFirstPage,
  relation,
  remarks,
  row,
} from '../support/browser.js';
import { lacksPostgres, startPostgres } from '../support/postgres.js';

const users = pgTable('users', { id: integer().primaryKey(), name: text() });
const posts = pgTable('posts', { id: integer().primaryKey(), title: text(), authorId: integer() });
/** Its table is missing, unless a test makes it. */
const notes = pgTable('notes', { id: integer().primaryKey(), userId: integer() });
const toUser = (field) => ({ fields: [field], references: [users.id] });
const schema = {
  users,
  posts,
  notes,
  ofUsers: relations(users, ({ many }) => ({ posts: many(posts), notes: many(notes) })),
  ofPosts: relations(posts, ({ one }) => ({ author: one(users, toUser(posts.authorId)) })),
  ofNotes: relations(notes, ({ one }) => ({ user: one(users, toUser(notes.userId)) })),
};

describe.skipIf(lacksPostgres)('Drizzle on PostgreSQL', () => {
  let postgres, pool, single, js, db, read;

  beforeAll(async () => {
    postgres = await startPostgres();
    await postgres.query(`
      create table users (id int primary key, name text);
      create table posts (id int primary key, title text, "authorId" int)`);
    pool = new pg.Pool(postgres.connection);
    single = new pg.Client(postgres.connection);
    await single.connect();
    js = postgresJs(postgres.connection);
    db = onNodePostgres(pool, { schema });
    await db.insert(users).values(USERS);
    await db.insert(posts).values(POSTS);
    read = browser({ drizzle: db });
  });
  afterAll(async () => {
    await Promise.all([pool.end(), single.end(), js.end()]);
    await postgres.stop();
  });

  describe.each([
    ['a pool of node-postgres', () => db],
    ['one connection of node-postgres', () => onNodePostgres(single, { schema })],
    ['Postgres.js', () => onPostgresJs(js, { schema })],
  ])('on %s', (_, connect) => {
    test('a select takes no lock, and keeps its own', () =>
      connect().transaction(async (transaction) => {
        const select = transaction.select().from(posts).for('update');
        expect((await open(read(select))).size).toBe(251);
        expect(await postgres.hasLockedRows('posts')).toBe(false);
        await select;
        expect(await postgres.hasLockedRows('posts')).toBe(true);
      }));

    test('a failure names its cause, and the transaction still commits', async () => {
      await connect().transaction(async (transaction) => {
        await transaction.insert(users).values({ id: 3, name: 'third' });
        const user = row(
          await open(read(transaction.select().from(users).where(eq(users.id, 3)))),
          0,
        );
        const failing = [
          read(transaction.select().from(notes)),
          read(transaction.query.notes.findFirst()),
          await relation(user, 'notes'),
        ];
        for (const failed of await Promise.all(failing.map(openFirstPage))) {
          expect(failed.text()).toBe('relation "notes" does not exist');
        }
      });
      expect(await postgres.query('delete from users where id = 3 returning name')).toEqual([
        { name: 'third' },
      ]);
    });
  });

  test('the records of an ended transaction keep out of the next one on its connection', async () => {
    const post = await db.transaction((transaction) =>
      open(read(transaction.query.posts.findFirst({ where: eq(posts.id, 1) }))),
    );
    await db.transaction(() => expect(follow(post, 'author')).rejects.toThrow('has ended'));
  });

  test('a lock in a subquery is refused', async () => {
    const claimed = db
      .$with('claimed')
      .as(db.select().from(posts).for('update', { skipLocked: true }));
    await expect(open(read(db.with(claimed).select().from(claimed)))).rejects.toThrow('locks rows');
  });

  test('a select neither reads nor fills the cache', async () => {
    const uses = [];
    class Recording extends Cache {
      strategy = () => 'all';
      get = async () => void uses.push('get');
      put = async () => void uses.push('put');
    }
    const cached = onNodePostgres(pool, { cache: new Recording() });
    const tagged = cached.select().from(posts).$withCache({ tag: 'posts' });
    for (const select of [tagged, cached.select().from(posts)]) await open(read(select));
    expect(uses).toEqual([]);
    await tagged;
    expect(uses).toEqual(['get', 'put']);
  });

  test('awaited rows are known by their fields', async () => {
    const [user] = await db.select().from(users).where(eq(users.id, 1));
    expect(read(user).type).toBe('users');
    expect(await remarks(read(user))).toEqual(['model: users, going by its fields']);
    expect(column(await follow(read(user), 'posts'), 'id')).toEqual(POST_IDS);

    const post = await db.query.posts.findFirst({ where: eq(posts.id, 1), with: { author: true } });
    expect(fields(read(post)).author).toBe('users');
    expect(fields(await follow(read({ ...post, authorId: 2 }), 'author'))).toEqual(USERS[1]);
  });

  test('a page that failed can be asked for again', async () => {
    const divisor = sql`(select count(*) from users where id = 4)`;
    const list = await openFirstPage(
      read(
        db
          .select()
          .from(posts)
          .where(sql`id < 150 or 1 / ${divisor} = 1`),
      ),
    );
    const failed = await openFirstPage(list.children.at(100));
    expect([failed.text(), list.note]).toEqual([
      'division by zero',
      expect.stringContaining('so far'),
    ]);
    await postgres.query('insert into users values (4)');
    await openFirstPage(failed);
    await postgres.query('delete from users where id = 4');
    expect(list.size).toBe(200);
  });

  describe('in the viewer', () => {
    const show = (value) => view(value, { orm: { drizzle: db }, columns: 120 });

    test('r runs a query again, with as many pages as it had', async () => {
      const driver = show({ query: db.select().from(posts) });
      await driver.press('jl').idle();
      await driver.press('Gl').idle();
      await postgres.query(`update posts set title = 'edited' where id = 101`);
      await driver.press('r').idle();
      expect(driver.path).toContain('query[100]');
      expect(driver.text).toContain('id: 101, title: "edited"');
    });

    test('r loads the relations of the record that now stands in a row', async () => {
      const driver = show(db.select().from(users).orderBy(users.name));
      await driver.press('l').idle();
      await driver.press('j.jl').idle();
      expect(driver.rows[2]).toContain('posts: Array(100)');
      await postgres.query(`update users set name = 'earliest' where id = 2`);
      await driver.press('r').idle();
      await postgres.query(`update users set name = 'second' where id = 2`);
      expect(driver.text).toContain('name: "earliest"');
      expect(driver.rows[2]).toContain('posts: []');
    });

    test.each(['l', 'r'])('%s tries a failed relation again', async (key) => {
      const driver = show({ ...USERS[0] });
      await driver.press('.jjl').idle();
      expect(driver.rows[2]).toContain('notes: × relation "notes" does not exist');
      await postgres.query('create table notes as select 1 as id, 1 as "userId"');
      await driver.press(key).idle();
      await postgres.query('drop table notes');
      expect(driver.rows[2]).toContain('notes: Array(1)');
    });
  });
});
