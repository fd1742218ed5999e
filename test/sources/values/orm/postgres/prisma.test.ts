import { PrismaPg } from '@prisma/adapter-pg';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { POST_IDS, POSTS, USERS } from '../support/blog.js';
import {
  browser,
  column,
  computed,
  fields,
  follow,
  kinds,
  open,
  openFirstPage,
  relation,
  remarks,
  row,
  unmarked,
} from '../support/browser.js';
import { lacksPostgres, startPostgres } from '../support/postgres.js';
import { generateClient } from '../support/prisma.js';

const TABLES = `
  create table "User" (id int primary key, name text);
  create table "Post" (id int primary key, title text, "authorId" int);
  create table "Badge" (id int primary key, "holderName" text);
  create table "Team" (id int primary key, motto text);
  create table "Player" (id int primary key, "teamId" int);
  insert into "Badge" values (1, 'second');
  insert into "Team" values (1, 'onward');
  create schema tenant;
  create table tenant."User" as select 8 as id, 'tenant' as name;
  create table tenant."Post" as select 9 as id, 'theirs' as title, 8 as "authorId"`;

const SHOUT = { shout: { needs: { name: true }, compute: ({ name }) => name.toUpperCase() } };

describe.skipIf(lacksPostgres)('Prisma on PostgreSQL', () => {
  let postgres, prisma, tenant, read;

  /** Runs `work` in a transaction, and rolls that back. */
  async function inTransaction(work, client = prisma) {
    const done = new Error('done');
    const thenFail = async (transaction) => {
      await work(transaction);
      throw done;
    };
    await expect(client.$transaction(thenFail, { timeout: 60_000, maxWait: 60_000 })).rejects.toBe(
      done,
    );
  }

  beforeAll(async () => {
    const PrismaClient = generateClient('postgres');
    postgres = await startPostgres();
    await postgres.query(TABLES);
    prisma = new PrismaClient({ adapter: new PrismaPg(postgres.connection) });
    tenant = new PrismaClient({ adapter: new PrismaPg(postgres.connection, { schema: 'tenant' }) });
    await prisma.user.createMany({ data: USERS });
    await prisma.post.createMany({ data: POSTS });
    read = browser({ prisma });
  });
  afterAll(async () => {
    await Promise.all([prisma.$disconnect(), tenant.$disconnect()]);
    await postgres.stop();
  });

  test('a promise of another client gives that client’s rows and relations', async () => {
    const users = await open(read(tenant.user.findMany()));
    expect(users.value()).toEqual([{ id: 8, name: 'tenant' }]);
    expect(column(await follow(row(users, 0), 'posts'), 'title')).toEqual(['theirs']);
    const post = await open(read(tenant.post.findFirst()));
    expect(fields(await follow(post, 'author')).name).toBe('tenant');
  });

  test('a promise of an extended client gives what await gives', async () => {
    const findMany = ({ args, query }) =>
      query({ take: 7, ...args, where: { ...args.where, title: 'even' } });
    const extended = prisma.$extends({ query: { post: { findMany } } });
    const posts = await open(read(extended.post.findMany()));
    expect(posts.value()).toEqual(await extended.post.findMany());
    expect([posts.size, posts.note]).toEqual([7, expect.stringContaining('loaded whole')]);
    const author = await follow(row(posts, 0), 'author');
    expect((await follow(author, 'posts')).size).toBe(125);
  });

  test('a promise of a transaction runs in it, and is still fresh for its owner', () =>
    inTransaction(async (transaction) => {
      await transaction.post.create({ data: { id: 500, title: 'draft', authorId: 2 } });
      const drafts = transaction.post.findMany({ where: { authorId: 2 } });
      const count = transaction.post.count({ where: { authorId: 2 } });
      expect(column(await open(read(drafts)), 'id')).toEqual([500]);
      expect((await open(read(count))).value()).toBe(1);
      const user = await open(read(transaction.post.findUnique({ where: { id: 500 } }).author()));
      expect(column(await follow(user, 'posts'), 'id')).toEqual([500]);
      await transaction.post.delete({ where: { id: 500 } });
      expect([await drafts, await count]).toEqual([[], 0]);
    }));

  test.each(['plain', 'extended'])(
    'a failure names its cause and spares a %s transaction',
    (kind) =>
      inTransaction(
        async (transaction) => {
          await transaction.user.create({ data: { id: 3, name: 'third' } });
          const team = await open(read(transaction.team.findFirst()));
          const failing = [
            read(transaction.player.findMany()),
            read(transaction.player.findFirst()),
            row(read(transaction), 'player'),
            await relation(team, 'players'),
          ];
          for (const lazy of failing) {
            expect((await openFirstPage(lazy)).text()).toMatch(
              /^The column `Player.age` does not exist/,
            );
          }
          expect(await transaction.user.count()).toBe(3);
        },
        kind === 'plain' ? prisma : prisma.$extends({ result: { user: SHOUT } }),
      ),
  );

  test('its values have the adapters loaded', async () => {
    const extended = prisma.$extends({ result: { user: SHOUT } });
    const promises = [prisma.user.findMany(), prisma.user.findFirst()];
    expect(unmarked([prisma, extended, ...promises, await extended.user.findFirst()])).toEqual([]);
  });

  test('a wrong argument is named', async () => {
    const failed = await openFirstPage(read(prisma.user.findMany({ where: { nmae: 'x' } })));
    expect(failed.text()).toMatch(/^Unknown argument `nmae`/);
  });

  test('an awaited record is known by its fields', async () => {
    const user = read(await prisma.user.findFirst({ include: { badges: true, _count: true } }));
    expect(user.type).toBe('User');
    expect(await kinds(user)).toEqual({ posts: 'has many', badges: 'has many' });
    expect(await remarks(user)).toEqual(['model: User, going by its fields']);
    expect(column(await follow(user, 'posts'), 'id')).toEqual(POST_IDS);
  });

  test('part of a record, or one with more, has relations but keeps its type', async () => {
    for (const record of [{ authorId: 2 }, { id: 1, title: '', authorId: 2, rank: 1 }]) {
      expect(read(record).type).toBe('Object');
      expect(await remarks(read(record))).toEqual(['model: Post, going by its fields']);
      expect(fields(await follow(read(record), 'author'))).toEqual(USERS[1]);
    }
  });

  test('other objects are no records', () => {
    for (const other of [{}, { id: 'one', name: 'text id' }, { id: 1, colour: 'red' }]) {
      expect([read(other).type, read(other).extension('relations')]).toEqual(['Object', undefined]);
    }
  });

  test('where several models fit, each is offered', async () => {
    const team = read(await prisma.team.findFirst());
    expect(team.type).toBe('Object');
    expect(await remarks(team)).toEqual([
      'model: 2 fit these fields. Which is it?',
      'as Club: no relations',
      'as Team: players',
    ]);
    const asTeam = await openFirstPage(await relation(team, 'as Team'));
    expect(row(asTeam, 'players').text()).toBe('has many');
  });

  test('a relation follows the key that the record holds now', async () => {
    const post = await open(read(prisma.post.findUnique({ where: { id: 1 } })));
    post.value().authorId = 2;
    expect(fields(await follow(post, 'author'))).toEqual(USERS[1]);
    const keyOnly = await open(read(prisma.badge.findFirst({ select: { holderName: true } })));
    expect(fields(await follow(keyOnly, 'holder'))).toEqual(USERS[1]);
  });

  test('a record without the key is asked for by its id, and without both the key is named', async () => {
    const partial = (select) => open(read(prisma.user.findUnique({ where: { id: 2 }, select })));
    expect((await follow(await partial({ id: true }), 'badges')).size).toBe(1);
    const title = await open(read(prisma.post.findFirst({ select: { title: true } })));
    await expect(follow(title, 'author')).rejects.toThrow('has no authorId');
  });

  test('the fields of a result extension show, and the columns that only they need do not', async () => {
    const extended = prisma.$extends({ result: { user: SHOUT } });
    const first = (select) => extended.user.findUnique({ where: { id: 1 }, select });
    const opened = await open(read(first()));
    expect(row(opened, 'shout').value()).toBe('FIRST');
    const awaited = browser({ prisma: extended })(await first());
    for (const user of [opened, awaited]) {
      expect([user.type, Object.keys(fields(user))]).toEqual(['User', ['id', 'name', 'shout']]);
      expect(computed(row(user, 'shout'))).toBe('FIRST');
      expect((await follow(user, 'posts')).size).toBe(250);
    }
    expect(Object.keys(fields(browser()(await first({ shout: true }))))).toEqual(['shout']);
  });
});
