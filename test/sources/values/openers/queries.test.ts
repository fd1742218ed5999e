import { expect, test } from 'vitest';
import { settle } from '#core/task.js';
import { DEFAULT_RELATIONS } from '#sources/values/index.js';
import { noRelationsReason } from '#sources/values/orm/index.js';
import * as orm from '#sources/values/orm/orm-bundle.js';
import { useSourceBundles } from '../../../support/bundles.js';
import { fail, lineOf, linesOf, nodeOf } from '../nodes.js';

useSourceBundles({ orm });

const run = async (task) => (await settle(task)).result;
const subject = {};
const openedBy = (opener, settings = {}) =>
  nodeOf(subject, { openers: [{ when: (value) => value === subject, ...opener }], ...settings });
const resultOf = (query) => run(openedBy({ query: () => query }).activate());

const numbers = (count, extra = {}) => ({
  many: true,
  load: ({ offset, limit }) => ({
    items: Array.from({ length: count }, (_, n) => n).slice(offset, offset + limit),
    ...extra,
  }),
});

test('a list loads by pages, counts its queries, and reruns as far as it was loaded', async () => {
  const list = await resultOf(numbers(250, { queries: 1 }));
  expect(list.note).toMatch(/^so far · \d{1,4} ms · 1 query$/);
  await run(list.children.at(100).activate());
  expect([list.size, list.note]).toEqual([200, expect.stringMatching(/2 queries$/)]);
  expect((await run(list.rerun())).size).toBe(200);
});

test('a whole result has no further page', async () => {
  const list = await resultOf(numbers(100, { isWhole: true, remark: 'at once' }));
  expect(list.note).toMatch(/^loaded whole · at once · \d+ ms$/);
});

test('a single value replaces the row, and none is null', async () => {
  const single = await resultOf({ ...numbers(5), many: false });
  expect([single.value(), (await run(single.rerun())).value()]).toEqual([0, 0]);
  expect((await resultOf({ ...numbers(0), many: false })).value()).toBe(null);
});

test.each([true, false])(
  'a failure shows its cause, and can be retried (many: %s)',
  async (many) => {
    const loads = [() => fail(), () => fail(), () => ({ items: [] })];
    const query = { many, load: () => loads.shift()() };
    expect((await resultOf(query)).text()).toBe('Error: no');
    const failure = await resultOf({ ...query, causeOf: () => 'the cause' });
    expect([failure.text(), failure.note]).toEqual(['the cause', 'open to try again']);
    expect((await run(failure.activate())).value()).toEqual(many ? [] : null);
  },
);

test('a risky query asks first', async () => {
  const notice = await resultOf({ ...numbers(1), risk: () => 'risky' });
  expect(notice.text()).toBe('risky: open again to run it');
  expect((await run(notice.activate())).size).toBe(1);
});

const RELATIONS = [
  { name: 'full', kind: 'has many', ...numbers(1) },
  { name: 'none', kind: 'has many', ...numbers(0) },
  { name: 'risky', kind: 'has many', ...numbers(0), risk: () => 'risky' },
  { name: 'joined', kind: 'has many', ...numbers(1), through: true },
  { name: 'some', kind: 'has many', ...numbers(1), scoped: true },
];

function relationRows(entries, settings = {}) {
  const relations = { ...DEFAULT_RELATIONS, ...settings };
  return run(openedBy({ relations: () => entries }, { relations }).extension('relations')());
}

test('the settings hide relations in a row that opens', async () => {
  const rows = await relationRows(RELATIONS, { empty: false });
  expect(rows.map(lineOf)).toEqual([
    'full: has many',
    'risky: has many',
    'hidden: 3 by relations.empty, relations.through, relations.scoped',
  ]);
  expect(linesOf(await run(rows[2].activate()))).toEqual([
    'none: has many',
    'joined: has many, through',
    'some: has many, scoped',
  ]);
  const all = await relationRows(RELATIONS, { through: true, scoped: true, showKinds: false });
  expect(all.map((row) => row.text())).toEqual(RELATIONS.map(() => 'relation'));
});

test('a group of relations opens only if it has members', async () => {
  const groups = [[], RELATIONS.slice(0, 1)].map((members) => ({ name: 'g', remark: '', members }));
  const [bare, full] = await relationRows(groups);
  expect(bare.activate).toBeUndefined();
  expect(linesOf(await run(full.activate()))).toEqual(['full: has many']);
  expect(openedBy({}).extension('relations')).toBeUndefined();
});

test('an object is told which setting its relations need', () => {
  expect(noRelationsReason(nodeOf({}), {})).toBe(
    'Nothing to add here. A Prisma or Drizzle row needs orm.prisma or orm.drizzle, and a TypeORM one needs orm.typeorm',
  );
  expect(noRelationsReason(nodeOf({}), { drizzle: {} })).toMatch(/no model has these fields$/);
  const entity = nodeOf(new (class User {})());
  expect(noRelationsReason(entity, {})).toContain('typeorm: dataSource');
  expect(noRelationsReason(entity, { typeorm: {} })).toBeUndefined();
  for (const other of [[], 1]) expect(noRelationsReason(nodeOf(other), {})).toBeUndefined();
});
