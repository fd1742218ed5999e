import { PrismaLibSql } from '@prisma/adapter-libsql';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { readSchema } from '#sources/values/orm/prisma/schema.js';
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
} from './support/browser.js';
import { generateClient } from './support/prisma.js';

const TABLES = [
  'User (id integer primary key, name text)',
  'Profile (id integer primary key, bio text, userId integer)',
  'Post (id int primary key, title text, authorId integer)',
  'Tag (label text primary key)',
  '_PostToTag (A integer, B text)',
  'Vote (postId integer, seat integer, score integer)',
];

const sent = [];
let prisma, read;

beforeAll(async () => {
  const PrismaClient = generateClient('sqlite');
  const adapter = new PrismaLibSql({ url: 'file::memory:?cache=shared' });
  prisma = new PrismaClient({ adapter, log: [{ level: 'query', emit: 'event' }] });
  prisma.$on('query', ({ query }) => sent.push(query));
  for (const table of TABLES) await prisma.$executeRawUnsafe(`create table ${table}`);
  await prisma.user.createMany({ data: USERS });
  await prisma.post.createMany({ data: POSTS });
  await prisma.profile.create({ data: { id: 7, bio: 'writes', userId: 1 } });
  await prisma.vote.createMany({ data: [2, 1].map((seat) => ({ postId: 1, seat, score: 5 })) });
  await prisma.$executeRaw`insert into Tag values ('b'), ('a')`;
  await prisma.$executeRaw`insert into _PostToTag values (1, 'b'), (1, 'a')`;
  read = browser({ prisma });
});
beforeEach(() => void sent.splice(0));
afterAll(() => prisma.$disconnect());

test('the client reads as its models, with no query', async () => {
  draw(read([prisma, prisma.user.findMany(), prisma.user.findFirst()]));
  expect(fields(read(prisma))).toEqual({
    user: 'Model<User>',
    profile: 'Model<Profile>',
    post: 'Model<Post>',
    tag: 'Model<Tag>',
    vote: 'Model<Vote>',
  });
  await prisma.user.count();
  expect(sent).toHaveLength(1);
});

test('models open as records, and records as relations', async () => {
  const user = row(await open(row(read(prisma), 'user')), 0);
  expect([user.type, fields(user)]).toEqual(['User', USERS[0]]);
  expect(await kinds(user)).toEqual({ posts: 'has many', profile: 'has one' });
  expect(fields(await follow(user, 'profile')).bio).toBe('writes');

  const posts = await follow(user, 'posts');
  expect(column(posts, 'id')).toEqual(POST_IDS);
  const post = row(posts, 0);
  expect(await kinds(post)).toEqual({
    author: 'belongs to',
    tags: 'has many, through',
    votes: 'has many',
  });
  expect(column(await follow(post, 'tags'), 'label')).toEqual(['a', 'b']);
  expect(fields(await follow(post, 'author'))).toEqual(USERS[0]);
  expect(user.value()).toEqual(USERS[0]);
});

test('a composite key orders records and leads to their relations', async () => {
  const votes = await open(read(prisma.vote));
  expect(column(votes, 'seat')).toEqual([1, 2]);
  expect(fields(await follow(row(votes, 1), 'post')).id).toBe(1);
});

test('a promise keeps its order and bounds', async () => {
  const where = { authorId: 1 };
  const promise = prisma.post.findMany({ where, orderBy: { title: 'asc' }, skip: 5, take: 150 });
  expect([read(promise).type, read(promise).text()]).toEqual(['Query<Post>', 'findMany']);
  expect(column(await open(read(promise)), 'id')).toEqual(IDS_BY_TITLE.slice(5, 155));
  const last = prisma.post.findMany({ where, take: -120 });
  expect(column(await open(read(last)), 'id')).toEqual(range(131, 250));
  expect((await open(read(prisma.post.count()))).value()).toBe(251);
});

test('a promise that was opened still runs afresh for its owner', async () => {
  const promise = prisma.user.findUnique({ where: { id: 2 } });
  expect(fields(await open(read(promise)))).toEqual(USERS[1]);
  sent.length = 0;
  expect(await promise).toEqual(USERS[1]);
  expect(sent).toHaveLength(1);
});

test('included records and those of a fluent call know their models', async () => {
  const user = await open(read(prisma.user.findFirst({ include: { profile: true } })));
  expect(await kinds(row(user, 'profile'))).toEqual({ user: 'belongs to' });
  const post = () => prisma.post.findUnique({ where: { id: 1 } });
  expect((await open(read(post().author()))).type).toBe('User');
  expect((await open(read(post().author().profile()))).type).toBe('Profile');
  expect(row(await open(read(post().votes())), 0).type).toBe('Vote');
});

test('a null key gives null, and a missing one is named', async () => {
  const orphan = await open(read(prisma.post.findUnique({ where: { id: ORPHAN } })));
  expect((await follow(orphan, 'author')).kind).toBe('null');
  const partial = await open(read(prisma.user.findFirst({ select: { name: true } })));
  await expect(follow(partial, 'posts')).rejects.toThrow('has no id');
});

test('an extended client applies its extension', async () => {
  const findMany = ({ args, query }) => query({ ...args, where: { ...args.where, id: { lt: 3 } } });
  const extended = prisma.$extends({ query: { post: { findMany } } });
  const user = row(await open(browser({ prisma: extended })(extended.user)), 0);
  expect(column(await follow(user, 'posts'), 'id')).toEqual([1, 2]);
});

test('a client opens although the settings hold another, or none', async () => {
  for (const readOther of [read, browser()]) {
    const other = readOther(prisma.$extends({}));
    const user = row(await open(row(other, 'user')), 0);
    expect(fields(await follow(user, 'profile')).bio).toBe('writes');
  }
});

test('a promise needs no setting for its pages and relations', async () => {
  const posts = await open(browser()(prisma.post.findMany()));
  expect([posts.size, sent.length]).toEqual([251, 3]);
  expect(fields(await follow(row(posts, 0), 'author'))).toEqual(USERS[0]);
});

test('a promise that may write is never run', () => {
  const writes = [
    prisma.post.deleteMany(),
    prisma.post.delete({ where: { id: 1 } }),
    prisma.$queryRaw`delete from Post`,
  ];
  expect(writes.map((promise) => read(promise).activate)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test('keys are read from the schema, whatever its comments and strings hold', () => {
  const schemas = readSchema(
    { Book: { fields: [] }, Shelf: { fields: [] } },
    `model Book {
       note  String  @default("} @id") // @id }
       isbn  String? @unique
       title String
       year  Int
       @@unique(name: "edition", fields: [title(sort: Desc, length: 9), year])
     }
     view Shelf {
       label String
     }`,
  );
  expect([...schemas.values()].map(({ key }) => key)).toEqual([['title', 'year'], []]);
});
