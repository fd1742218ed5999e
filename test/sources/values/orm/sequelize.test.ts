import { AsyncLocalStorage } from 'node:async_hooks';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { DataTypes, Sequelize } from 'sequelize';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { IDS_BY_TITLE, ODD_IDS, ORPHAN, POST_IDS, POSTS, USERS } from './support/blog.js';
import {
  browser,
  column,
  computed,
  draw,
  fields,
  follow,
  kinds,
  openFirstPage,
  range,
  relation,
  remarks,
  row,
  rows,
  unmarked,
} from './support/browser.js';

const read = browser();
const sent = [];
let database, server, sequelize, User, Post;

beforeAll(async () => {
  database = await PGlite.create();
  server = new PGLiteSocketServer({ db: database, host: '127.0.0.1', port: 0 });
  await server.start();
  sequelize = new Sequelize(`postgres://postgres@${server.getServerConn()}/postgres`, {
    logging: (sql) => sent.push(sql),
    pool: { max: 1 },
    define: { timestamps: false },
  });
  const scopes = {
    byTitle: { order: [['title', 'ASC']] },
    latest: { order: [['id', 'DESC']], limit: 120 },
  };
  User = sequelize.define('User', { name: DataTypes.STRING });
  Post = sequelize.define('Post', { title: DataTypes.STRING }, { scopes });
  const Profile = sequelize.define('Profile', { bio: DataTypes.STRING });
  const Tag = sequelize.define('Tag', { label: DataTypes.STRING });
  const foreignKey = 'authorId';
  User.hasMany(Post, { as: 'posts', foreignKey });
  User.hasMany(Post, { as: 'oddPosts', foreignKey, scope: { title: 'odd' } });
  User.hasMany(Post.scope('byTitle'), { as: 'sortedPosts', foreignKey });
  User.hasMany(Post.scope('latest'), { as: 'latestPosts', foreignKey });
  User.hasOne(Profile, { as: 'profile', foreignKey: 'userId' });
  Post.belongsTo(User, { as: 'author', foreignKey });
  Post.belongsToMany(Tag, { as: 'tags', through: 'PostTags' });
  await sequelize.sync();
  await User.bulkCreate(USERS);
  await Post.bulkCreate(POSTS);
  await Profile.create({ bio: 'writes', userId: 1 });
  const tags = await Tag.bulkCreate([{ label: 'a' }, { label: 'b' }]);
  await (await Post.findByPk(1)).setTags(tags.toReversed());
});

beforeEach(() => void sent.splice(0));

afterAll(async () => {
  await sequelize.close();
  await server.stop();
  await database.close();
});

test('a record reads as its model, columns and loaded relations, with no query', async () => {
  const user = read(await User.findByPk(1, { include: 'profile' }));
  draw(user);
  expect(user.type).toBe('User');
  expect(fields(user)).toEqual({ id: 1, name: 'first', profile: 'Profile' });
  expect(await kinds(user)).toEqual({
    posts: 'has many',
    oddPosts: 'has many, scoped',
    sortedPosts: 'has many, scoped',
    latestPosts: 'has many, scoped',
    profile: 'has one',
  });
  expect(sent).toHaveLength(1);
});

test('a list loads a page at a time, counts its queries and leaves the record alone', async () => {
  const user = await User.findByPk(1);
  const firstPage = await openFirstPage(await relation(read(user), 'posts'));
  expect(firstPage.size).toBe(100);
  expect(sent.at(-1)).toContain('LIMIT 100');

  const posts = await follow(read(user), 'posts');
  expect(column(posts, 'id')).toEqual(POST_IDS);
  expect(posts.note).toMatch(/^has many · \d+ ms · 3 queries$/);
  expect(user.toJSON()).toEqual(USERS[0]);
});

test('its values have the adapters loaded', async () => {
  expect(unmarked([await User.findByPk(1)])).toEqual([]);
});

test('a scope keeps its condition, order and limit', async () => {
  const user = read(await User.findByPk(1));
  expect(column(await follow(user, 'oddPosts'), 'id')).toEqual(ODD_IDS);
  expect(column(await follow(user, 'sortedPosts'), 'id')).toEqual(IDS_BY_TITLE);
  expect(column(await follow(user, 'latestPosts'), 'id')).toEqual(range(250, 131));
});

test('belongs to, has one and through', async () => {
  const post = read(await Post.findByPk(1));
  expect(await kinds(post)).toEqual({ author: 'belongs to', tags: 'has many, through' });
  expect(column(await follow(post, 'tags'), 'label')).toEqual(['a', 'b']);
  const profile = await follow(await follow(post, 'author'), 'profile');
  expect(row(profile, 'bio').value()).toBe('writes');
});

test('a null key matches nothing, and a missing one is named', async () => {
  expect((await follow(read(await Post.findByPk(ORPHAN)), 'author')).kind).toBe('null');
  expect((await follow(read(User.build()), 'posts')).size).toBe(0);
  const partial = await Post.findByPk(1, { attributes: ['id'] });
  await expect(follow(read(partial), 'author')).rejects.toThrow('has no authorId');
});

test('virtual attributes show as toJSON gives them', () => {
  const get = function () {
    return this.first.toUpperCase();
  };
  const Person = sequelize.define(
    'Person',
    { first: DataTypes.STRING, shout: { type: DataTypes.VIRTUAL, get } },
    {
      getterMethods: {
        initial() {
          return this.first[0];
        },
      },
    },
  );
  const person = Person.build({ id: 1, first: 'ann' });
  const shown = rows(read(person)).map((each) => [each.key.name, computed(each)]);
  expect(Object.fromEntries(shown)).toEqual({ id: 1, first: 'ann', shout: 'ANN', initial: 'a' });
  const partial = Person.build({ id: 1 }, { raw: true, attributes: ['id'] });
  expect(fields(read(partial))).toEqual({ id: 1 });
});

test('an edited or unsaved record belongs to the owner that it names', async () => {
  for (const post of [(await Post.findByPk(1)).set('authorId', 2), Post.build({ authorId: 2 })]) {
    expect(fields(await follow(read(post), 'author'))).toEqual(USERS[1]);
  }
});

test('in an ambient transaction a relation takes no lock, and its failure aborts nothing', async () => {
  const Reader = sequelize.define('Reader', {});
  const scoped = (options) => ({ foreignKey: 'authorId', constraints: false, ...options });
  Post.addScope('locked', { lock: true });
  Reader.hasMany(Post.scope('locked'), scoped({ as: 'locked' }));
  Reader.hasMany(Post, scoped({ as: 'broken', scope: { nope: 1 } }));
  const reader = read(Reader.build({ id: 2 }));

  const storage = new AsyncLocalStorage();
  Sequelize.useCLS({
    run: (work) => storage.run(new Map(), work),
    get: (name) => storage.getStore()?.get(name),
    set: (name, value) => storage.getStore().set(name, value),
    bind: (work) => work,
  });
  await sequelize.transaction(async () => {
    const draft = await Post.create({ id: 500, authorId: 2 });
    expect(column(await follow(reader, 'locked'), 'id')).toEqual([500]);
    await expect(follow(reader, 'broken')).rejects.toThrow('column Post.nope does not exist');
    await draft.destroy();
  });
  expect(sent.filter((sql) => sql.includes('FOR UPDATE'))).toEqual([]);
});

test('the relations settings hide empty, through and scoped relations', async () => {
  const readFew = browser({}, { empty: false, through: false, scoped: false, showKinds: true });
  expect(Object.keys(await kinds(readFew(await User.findByPk(1))))).toEqual(['posts', 'profile']);
  expect(await kinds(readFew(await User.findByPk(2)))).toEqual({});
  expect(await kinds(readFew(await Post.findByPk(1)))).toEqual({ author: 'belongs to' });
  expect(await remarks(readFew(await User.findByPk(2)))).toEqual([
    'hidden: 5 by relations.empty, relations.scoped',
  ]);
});
