import mongoose from 'mongoose';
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
  open,
  openFirstPage,
  relation,
  row,
  unmarked,
} from './support/browser.js';
import { startMongoServer } from './support/mongo-server.js';

const { Schema } = mongoose;
const connection = mongoose.createConnection();
const options = { versionKey: false, autoCreate: false, autoIndex: false };

const userSchema = new Schema({ _id: Number, name: String }, options);
const authored = { ref: 'Post', localField: '_id', foreignField: 'author' };
userSchema.virtual('posts', { ...authored });
userSchema.virtual('oddPosts', { ...authored, match: { title: 'odd' } });
userSchema.virtual('latest', { ...authored, justOne: true, options: { sort: { _id: -1 } } });
userSchema.virtual('postCount', { ...authored, count: true });
const User = connection.model('User', userSchema);
const Tag = connection.model('Tag', new Schema({ label: String }, options));
const Post = connection.model(
  'Post',
  new Schema(
    {
      _id: Number,
      title: String,
      author: { type: Number, ref: 'User' },
      tags: [{ type: Schema.Types.ObjectId, ref: Tag }],
      about: { kind: String, item: { type: Number, refPath: 'about.kind' }, grid: [[Number]] },
      comments: [{ _id: false, by: { type: Number, ref: () => 'User' } }],
    },
    options,
  ),
);

const read = browser();
const sent = [];
let server, tags;

beforeAll(async () => {
  server = await startMongoServer((command) => sent.push(command));
  await connection.openUri(server.url);
  tags = await Tag.insertMany([{ label: 'a' }, { label: 'b' }]);
  const extras = {
    tags: [tags[1]._id, new mongoose.Types.ObjectId(), tags[0]._id],
    about: { kind: 'User', item: 2, grid: [[1, 2]] },
    comments: [{ by: 2 }],
  };
  await User.insertMany(USERS.map(({ id, name }) => ({ _id: id, name })));
  await Post.insertMany(
    POSTS.map(({ id, title, authorId }) => ({
      _id: id,
      title,
      author: authorId,
      ...(id === 1 && extras),
    })),
  );
});
beforeEach(() => void sent.splice(0));
afterAll(async () => {
  await connection.close();
  server.close();
});

test('a document reads as its model and fields, with no query', async () => {
  const post = read(await Post.findById(1));
  draw(post);
  draw(read(Post.find()));
  expect(post.type).toBe('Post');
  expect(fields(post)).toEqual({
    _id: 1,
    title: 'odd',
    author: 1,
    tags: 'Array',
    about: 'Object',
    comments: 'Array',
  });
  expect(fields(row(row(row(post, 'about'), 'grid'), 0))).toEqual({ 0: 1, 1: 2 });
  expect(fields(row(post, 'comments'))).toEqual({ 0: 'Subdocument' });
  expect(row(row(post, 'tags'), 0).text()).toBe(tags[1].id);
  expect(await kinds(post)).toEqual({
    author: 'belongs to',
    tags: 'has many',
    'about.item': 'belongs to',
  });
  expect(sent).toHaveLength(1);
});

test('references load in their stored order, without populating the document', async () => {
  const post = await Post.findById(1);
  const before = post.toObject();
  const list = await follow(read(post), 'tags');
  expect(list.value().map((tag) => tag?.label ?? null)).toEqual(['b', null, 'a']);
  expect(fields(await follow(read(post), 'author'))).toEqual({ _id: 1, name: 'first' });
  expect(fields(await follow(read(post), 'about.item')).name).toBe('second');
  expect(fields(await follow(row(row(read(post), 'comments'), 0), 'by')).name).toBe('second');
  expect(post.toObject()).toEqual(before);
  expect(post.isModified()).toBe(false);
});

test('what is populated shows, and can still be followed', async () => {
  const post = read(await Post.findById(1).populate({ path: 'author', populate: 'latest' }));
  expect(fields(row(post, 'author'))).toEqual({ _id: 1, name: 'first', latest: 'Post' });
  expect(fields(await follow(post, 'author')).name).toBe('first');
});

test('its values have the adapters loaded', async () => {
  const post = await Post.findById(1);
  expect(unmarked([post, post.comments[0], Post.find()])).toEqual([]);
});

test('virtuals keep their condition, order and count', async () => {
  const user = read(await User.findById(1));
  expect(await kinds(user)).toEqual({
    posts: 'has many',
    oddPosts: 'has many, scoped',
    latest: 'has one',
    postCount: 'has many',
  });
  expect(column(await follow(user, 'posts'), '_id')).toEqual(POST_IDS);
  expect(sent.at(-1)).toMatchObject({ skip: 200, limit: 100 });
  expect(column(await follow(user, 'oddPosts'), '_id')).toEqual(ODD_IDS);
  expect(fields(await follow(user, 'latest'))._id).toBe(250);
  expect((await follow(user, 'postCount')).value()).toBe(250);
});

test('a null key gives null, and a missing one is named', async () => {
  expect((await follow(read(await Post.findById(ORPHAN)), 'author')).kind).toBe('null');
  const partial = await Post.findById(1).select('title');
  await expect(follow(read(partial), 'author')).rejects.toThrow('has no author');
});

test('a query keeps its order and bounds, and can still be run by its owner', async () => {
  const query = Post.find({ author: 1 }).sort('title').skip(5).limit(150);
  expect(read(query).type).toBe('Query<Post>');
  expect(column(await open(read(query)), '_id')).toEqual(IDS_BY_TITLE.slice(5, 155));
  expect(query.getOptions()).toEqual({ sort: { title: 1 }, skip: 5, limit: 150 });
  expect(await query).toHaveLength(150);
  expect(fields(await open(read(User.findById(2)))).name).toBe('second');
});

test('a query in a transaction asks before it runs', async () => {
  const user = await User.findById(1);
  const session = await connection.startSession();
  session.startTransaction();
  user.$session(session);
  sent.length = 0;
  for (const lazy of [read(Post.find().session(session)), await relation(read(user), 'posts')]) {
    const question = await openFirstPage(lazy);
    expect(question.text()).toBe('a failure would abort its transaction: open again to run it');
    expect(sent).toEqual([]);
    expect((await openFirstPage(question)).size).toBe(100);
    expect(sent.splice(0)).toMatchObject([{ find: 'posts', autocommit: false }]);
  }
});

test('virtuals show if the schema outputs them', () => {
  const virtuals = {
    shout: {
      get() {
        return this.name.toUpperCase();
      },
    },
  };
  const schema = new Schema(
    { _id: Number, name: String },
    { ...options, virtuals, toJSON: { virtuals: true } },
  );
  const loud = read(new (connection.model('Loud', schema))({ _id: 1, name: 'ann' }));
  expect(Object.keys(fields(loud))).toEqual(['_id', 'name', 'shout']);
  expect(computed(row(loud, 'shout'))).toBe('ANN');
});

test('a query that writes is never run', () => {
  expect(read(Post.deleteMany()).activate).toBeUndefined();
  expect(read(Post.findOneAndUpdate({}, { title: '' })).activate).toBeUndefined();
});

test('relations load with sanitizeFilter on', async () => {
  mongoose.set('sanitizeFilter', true);
  try {
    const author = await follow(read(await Post.findById(1)), 'author');
    expect((await follow(author, 'posts')).size).toBe(250);
  } finally {
    mongoose.set('sanitizeFilter', false);
  }
});
