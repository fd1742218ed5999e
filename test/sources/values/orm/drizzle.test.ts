import { PGlite } from '@electric-sql/pglite';
import { createClient } from '@libsql/client';
import { count, desc, eq, relations, sql } from 'drizzle-orm';
import { drizzle as onLibsql } from 'drizzle-orm/libsql';
import * as pg from 'drizzle-orm/pg-core';
import { drizzle as onPglite } from 'drizzle-orm/pglite';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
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

const TABLES = [
  'users (id int primary key, name text)',
  'profiles (id int primary key, bio text, user_id int)',
  'posts (id int primary key, title text, author_id int)',
  'votes (score int, post_id int, seat int)',
];

function schemaOf(table, { integer, text, primaryKey }) {
  const id = () => integer().primaryKey();
  const users = table('users', { id: id(), name: text() });
  const profiles = table('profiles', { id: id(), bio: text(), userId: integer('user_id') });
  const posts = table('posts', { id: id(), title: text(), authorId: integer('author_id') });
  const votes = table(
    'votes',
    { score: integer(), postId: integer('post_id'), seat: integer() },
    ({ postId, seat }) => [primaryKey({ columns: [postId, seat] })],
  );
  const to = (target, field) => ({ fields: [field], references: [target.id] });
  return {
    users,
    profiles,
    posts,
    votes,
    ofUsers: relations(users, ({ one, many }) => ({ posts: many(posts), profile: one(profiles) })),
    ofProfiles: relations(profiles, ({ one }) => ({
      user: one(users, to(users, profiles.userId)),
    })),
    ofPosts: relations(posts, ({ one, many }) => ({
      author: one(users, to(users, posts.authorId)),
      votes: many(votes),
    })),
  };
}

describe.each([
  {
    name: 'PGlite',
    schema: schemaOf(pg.pgTable, pg),
    drizzle: onPglite,
    connect: () => PGlite.create(),
  },
  {
    name: 'SQLite',
    schema: schemaOf(sqlite.sqliteTable, sqlite),
    drizzle: onLibsql,
    connect: () => createClient({ url: ':memory:' }),
  },
])('on $name', ({ schema, drizzle, connect }) => {
  const { users, profiles, posts, votes } = schema;
  const read = browser();
  const sent = [];
  let client, db;
  const authored = () => db.select().from(posts).where(eq(posts.authorId, 1));

  beforeAll(async () => {
    client = await connect();
    db = drizzle(client, { schema, logger: { logQuery: (text) => sent.push(text) } });
    for (const table of TABLES) await (db.run ?? db.execute).call(db, `create table ${table}`);
    await db.insert(users).values(USERS);
    await db.insert(posts).values(POSTS);
    await db.insert(profiles).values({ id: 7, bio: 'writes', userId: 1 });
    await db.insert(votes).values([2, 1].map((seat) => ({ postId: 1, seat, score: -seat })));
  });
  beforeEach(() => void sent.splice(0));
  afterAll(() => client.close());

  test('the database reads as its tables, with no query', () => {
    draw(read([db, authored(), db.query.users.findMany()]));
    expect(fields(read(db))).toEqual({
      users: 'Model<users>',
      profiles: 'Model<profiles>',
      posts: 'Model<posts>',
      votes: 'Model<votes>',
    });
    expect(sent).toEqual([]);
  });

  test('tables open as records, and records as relations', async () => {
    const user = row(await open(row(read(db), 'users')), 0);
    expect([user.type, fields(user)]).toEqual(['users', USERS[0]]);
    expect(await kinds(user)).toEqual({ posts: 'has many', profile: 'has one' });
    expect(fields(await follow(user, 'profile')).bio).toBe('writes');

    sent.length = 0;
    const list = await follow(user, 'posts');
    expect(column(list, 'id')).toEqual(POST_IDS);
    expect(list.note).toContain(`${sent.length} queries`);
    expect(await kinds(row(list, 0))).toEqual({ author: 'belongs to', votes: 'has many' });
    expect(fields(await follow(row(list, 0), 'author'))).toEqual(USERS[0]);
    await expect(follow(row(list, 0), 'votes')).rejects.toThrow('other end of votes');
  });

  test('its values have the adapters loaded', () => {
    expect(unmarked([db, db.query.users, db.query.users.findFirst(), authored()])).toEqual([]);
  });

  test('a composite key orders records', async () => {
    expect(column(await open(read(db.query.votes)), 'seat')).toEqual([1, 2]);
  });

  test('a relational query keeps its order and bounds', async () => {
    const where = eq(posts.authorId, 1);
    const orderBy = ({ title }, { asc }) => asc(title);
    const sorted = db.query.posts.findMany({ where, orderBy, offset: 5, limit: 150 });
    expect(column(await open(read(sorted)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
    const backwards = db.query.posts.findMany({ where, orderBy: desc(posts.id) });
    expect(column(await open(read(backwards)), 'id')).toEqual(range(250, 1));
  });

  test('records loaded with another know their models', async () => {
    const query = db.query.posts.findFirst({ where: eq(posts.id, 1), with: { author: true } });
    const author = row(await open(read(query)), 'author');
    expect((await follow(author, 'posts')).size).toBe(250);
  });

  test('a null key gives null, and a missing one is named', async () => {
    const orphan = await open(read(db.query.posts.findFirst({ where: eq(posts.id, ORPHAN) })));
    expect((await follow(orphan, 'author')).kind).toBe('null');
    const partial = await open(read(db.query.posts.findFirst({ columns: { id: true } })));
    await expect(follow(partial, 'author')).rejects.toThrow('has no authorId');
  });

  test('a select keeps its order and bounds, and is left as it was', async () => {
    const select = authored().orderBy(posts.title).offset(5).limit(150);
    const before = select.toSQL();
    expect(read(select).type).toBe('Query<posts>');
    expect(column(await open(read(select)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
    expect(select.toSQL()).toEqual(before);
  });

  test('the records of a select need the setting for their relations', async () => {
    const post = row(await open(browser({ drizzle: db })(authored())), 0);
    expect(fields(await follow(post, 'author'))).toEqual(USERS[0]);
    const unconfigured = row(await open(read(authored())), 0);
    await expect(follow(unconfigured, 'relations')).rejects.toThrow('set orm.drizzle');
  });

  test('a select may join, aggregate or read a subquery', async () => {
    const joined = db.select().from(users).innerJoin(posts, eq(posts.authorId, users.id));
    expect((await open(read(joined))).value().map((each) => each.posts.id)).toEqual(POST_IDS);
    const total = db.select({ n: count() }).from(posts);
    expect(rows(await open(read(total))).map(fields)).toEqual([{ n: 251 }]);
    sent.length = 0;
    expect((await open(read(db.select().from(authored().as('own'))))).size).toBe(250);
    expect(sent).toHaveLength(1);
  });

  test.runIf(drizzle === onPglite)('a failing select leaves its transaction usable', () =>
    db.transaction(async (transaction) => {
      const failing = transaction
        .select()
        .from(posts)
        .where(sql`nope`);
      await expect(open(read(failing))).rejects.toThrow('column "nope" does not exist');
      expect(await transaction.select().from(users)).toEqual(USERS);
    }),
  );

  test('a builder that writes is never run', async () => {
    expect(read(db.delete(posts)).activate).toBeUndefined();
    const gone = db.$with('gone', { id: posts.id }).as(sql`delete from posts returning id`);
    await expect(open(read(db.with(gone).select().from(gone)))).rejects.toThrow('writes to the');
    expect(sent).toEqual([]);
  });
});
