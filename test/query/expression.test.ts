import { createContext } from 'node:vm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { analyse } from '#query/expression/analyse.js';
import {
  checkPredicate,
  isPredicate,
  passes,
  throwIfPredicateFailed,
} from '#query/expression/predicate.js';
import { fieldExpression, fieldName, fieldText } from '#query/fields.js';
import { parseCriterion } from '#query/parse-field.js';
import { pasted, view } from '../support/viewer.js';

describe('the analyser', () => {
  test.each([
    ['$.a.b > 1 && $["c d"]', [['a', 'b'], ['c d']]],
    ['$.a.trim() + $.b[0].c', [['a'], ['b', '0', 'c']]],
    ['$.a`x`', [[]]],
    ['({ $: 1, b: $.b }).$', [['b']]],
    ['[1][$.a]', [['a']]],
    ['eval("1")', [[]]],
    ['(function () { return arguments })()', [[]]],
    ['f($.a)', [['a']]],
    ['f`${$.a}` + $.b.c`x`', [['a'], ['b']]],
    ['$.a[b].c', [['a']]],
    ['$[0] + $[null]', [['0'], []]],
    ['x.$ + x[$]', [[]]],
    ['({ [$]: 1, a: $ })', [[], []]],
  ])('finds the fields that %s reads', (expression, fields) => {
    expect(analyse(expression).fields).toEqual(fields);
  });

  test.each([
    ['Math.abs($.a) > 1 && $.b !== undefined', true],
    ['$.a.some(({ b }, at) => b > at)', true],
    ['(function down(n) { const m = n - 1; return m > 0 && down(m) })($.a)', true],
    ['(() => { for (let i = 0; i < 2; i++) for (const x of $.a) return x })()', true],
    ['$.a > limit', false],
    ['$.a.some((x = limit) => x)', false],
    ['$.a.some(({ [name]: x }) => x)', false],
    ['$.a.some((x) => x) && x', false],
    ['this.a', false],
    ['$.a === NaN || $.b < Infinity', true],
    ['$.a.map((x) => x).length + $.size', true],
    ['(() => { for (const k in $) return k })()', true],
    ['(() => { try {} catch { return 1 } })()', true],
    ['(function () { return 1 })()', true],
    ['({ limit })', false],
    ['({ [limit]: 1 })', false],
    ['process.pid', false],
  ])('says whether a worker can run %s', (expression, isSelfContained) => {
    expect(analyse(expression).isSelfContained).toBe(isSelfContained);
  });

  test("keeps to this thread where a built-in's name is the user's variable", () => {
    expect(analyse('$.a === URL', createContext({ URL: 'x' })).isSelfContained).toBe(false);
  });

  test('keeps to this thread for a method that the user has added to a prototype', () => {
    Object.defineProperty(Set.prototype, 'added', { value: () => 1, configurable: true });
    onTestFinished(() => void delete Set.prototype.added);
    expect(analyse('$.a.added()').isSelfContained).toBe(false);
  });

  test('lists the names that follow the record, and sees calls', () => {
    expect(analyse('$.a.b + $["c"]() + x.d + $[e]')).toMatchObject({
      names: ['a', 'c'],
      mayLoop: true,
    });
    expect(analyse('$.a + 1').mayLoop).toBe(false);
  });

  test.each([
    ['$.sort()', 'sort'],
    ['[].pop.apply($.a)', 'pop'],
    ['Reflect.set($, "a", 1)', 'set'],
    ['(1 ? $.a : []).reverse()', 'reverse'],
    ['([] && $.a).pop()', 'pop'],
    ['(() => { const a = $.a, b = []; a.pop() })()', 'pop'],
    ['(() => { let a; a = $.a; a.pop() })()', 'pop'],
    ['$.a.reduce((all, each) => each.pop(), [])', 'pop'],
    ['$.a.map((all) => all.pop(), [])', 'pop'],
    ['$.a.reduce(f, []).map((all) => all.pop())', 'pop'],
    ['seen.push($)', undefined],
    ['Object.keys($)', undefined],
    ['[].pop.bind($.a)', undefined],
    ['pop.call($.a)', undefined],
    ['[].slice.call($.a)', undefined],
    ['[...$.a].reverse().pop()', undefined],
    ['$.a.reduce((all) => all.push(1), [])', undefined],
  ])('finds the call by which %s changes the record: %s', (expression, name) => {
    expect(analyse(expression).mutatingCall).toBe(name);
  });

  test.each([
    ['seen = 1', true],
    ['(() => { for ($.a in {}); })()', true],
    ['(() => { for (const a in $); })()', false],
    ['(() => { let a; for (a of $) a++ })()', false],
    ['-$.a + typeof $.b', false],
  ])('says whether %s assigns: %s', (expression, assigns) => {
    expect(analyse(expression).assigns).toBe(assigns);
  });

  test('refuses text that closes its own parentheses', () => {
    expect(() => analyse('1); (2')).toThrow('Expected one expression');
  });
});

test.each([
  '$.a',
  '!$.a',
  '$ > 1',
  '$.a >',
  '5<$.a',
  '.status > 400',
  '.a>1',
  '.a && b',
  '.a ? 1 : 0',
  '[0] === 1',
  '["a b"] != 1',
  '.name.includes("a")',
  '?.a?.startsWith("x")',
])('&%s is a predicate', (text) => {
  expect(isPredicate(text)).toBe(true);
});

test.each(
  String.raw`a$ ^a$|^b$ (a|$) \$[0-9] $5 .js .*a .a|b .com/a .a(b) .trim() .log=on [abc] [ab]<c a>1`.split(
    ' ',
  ),
)('&%s is a pattern', (text) => {
  expect(isPredicate(text)).toBe(false);
});

describe('a predicate', () => {
  test.each([
    ['a file', { lazyValue() {} }, true],
    ['a heap', { lazyValue() {}, identity: 7 }, false],
    ['live values', {}, false],
  ])('may sort in place the records of %s', (_name, list, isAllowed) => {
    const check = expect(() => checkPredicate('$.sort()', undefined, list));
    (isAllowed ? check.not : check).toThrow();
  });

  test('keeps the first error that is more than a missing field', () => {
    const status = {};
    const fail = (record) => record.a.b && JSON.parse(record.a.b);
    const results = [{}, { a: { b: 'first' } }, { a: { b: 'second' } }].map((record) =>
      passes(fail, record, status),
    );
    expect(results).toEqual([false, false, false]);
    expect(() => throwIfPredicateFailed(status)).toThrow(/^SyntaxError: .*first/);
    expect(() => throwIfPredicateFailed({ ...status, hasAnswered: true })).not.toThrow();
  });
});

describe('--group and --sort', () => {
  const known = [['ms'], ['a.b'], ['a>b'], ['Price $'], ['user', 'name'], ['box', 'length']];

  test.each([
    ['$.ms>500', '$.ms>500'],
    ['$.ms > 500', '$.ms > 500'],
    ['.ms>500', '$.ms>500'],
    ['.ms > 500', '$.ms > 500'],
    ['$.rare%2', '$.rare%2'],
    ['$.rare/2', '$.rare/2'],
    ['$.ms-1', '$.ms-1'],
    ['$.a-$.b', '$.a-$.b'],
    ['$.user.name.length', '$.user.name.length'],
    ['Math.round($.ms)', 'Math.round($.ms)'],
    ['$.date.getFullYear()', '$.date.getFullYear()'],
    ['$ > 1', '$ > 1'],
  ])('take %s as a formula', (text, expression) => {
    expect(parseCriterion(text, known).expression).toBe(expression);
  });

  test.each([
    ['$.user.name', ['user', 'name']],
    ['$.rare', ['rare']],
    ['a.b', ['a.b']],
    ['$.a>b', ['a>b']],
    ['Price $', ['Price $']],
    ['$.end-date', ['end-date']],
    ['$.utf-8', ['utf-8']],
    ['$.ms-limit', ['ms-limit']],
    ['$.rare[-1]', ['rare', -1]],
    ['.types.text/html', ['types', 'text/html']],
    ['$.@time', ['@time']],
    ['$["x+y"]', ['x+y']],
    ['$.box.length', ['box', 'length']],
    ['/a/0', ['a', '0']],
    ['.', []],
  ])('take %s as a field', (text, field) => {
    expect(parseCriterion(text, known)).toEqual(field);
  });

  test.each([
    [[], 'value', '.', '$'],
    [['a', 'b'], 'a.b', 'a.b', '$.a?.b'],
    [[0, 'a b', 1], '[0].a b[1]', '[0]["a b"][1]', '$[0]?.["a b"]?.[1]'],
  ])('write the field %j as a heading, a flag and JavaScript', (field, ...texts) => {
    expect([fieldName, fieldText, fieldExpression].map((write) => write(field))).toEqual(texts);
    expect(parseCriterion(fieldText(field), [])).toEqual(field);
  });
});

describe('the tree, the table and a formula', () => {
  const users = () => [
    { age: 41, tags: ['b', 'a'] },
    { age: 7, tags: [] },
  ];

  test.each([
    ['$.age = 30', 'must not assign'],
    ['.age = 30', 'must not assign'],
    ['$.age++', 'must not assign'],
    ['delete $.age', 'must not assign'],
    ['[$.age] = [1]', 'must not assign'],
    ['$.age && (globalThis.seen = 1)', 'must not assign'],
    ['[$].some((user) => (user.age += 1)) && $.age', 'must not assign'],
    ['(() => { for ($.age of [1]); })()', 'must not assign'],
    ['$.tags.sort()[0]', 'sort() would change the record'],
    ['($.age ? $?.tags ?? [] : []).pop()', 'pop() would change the record'],
    ['[$.tags].some((tags) => tags.shift())', 'shift() would change the record'],
    ['$.tags.at(0).parts.pop()', 'pop() would change the record'],
    ['$.tags.slice().at(0).sort()', 'sort() would change the record'],
    ['($.tags ?? []).pop()', 'pop() would change the record'],
    ['$.tags.reduce((all) => all.pop())', 'pop() would change the record'],
    ['$.at.setUTCHours(0)', 'setUTCHours() would change the record'],
    ['$.age && [].push.call($.tags, 1)', 'push() would change the record'],
    ['$.tags.reduce((all, tag) => ((all[tag] = 1), all), $)', 'must not assign'],
    ['$.age && Object.assign($, { age: 1 })', 'assign() would change the record'],
  ])('refuse %s', (text, cause) => {
    const value = users();
    for (const keys of ['', '#']) {
      expect(view(value).press(`${keys}&${pasted(text)}\r`).message).toContain(cause);
    }
    expect(() => parseCriterion(text, [])).toThrow(cause);
    expect(value).toEqual(users());
  });

  test.each([
    '.age > 30',
    '$.age>30',
    '[...$.tags].sort()[0] === "a"',
    '$.tags.reduce((sum, tag) => (sum += tag), "")',
    '$.tags.reduce((all, tag) => ((all[tag] = 1), all), {}).a',
    '$.tags.filter(Boolean).sort().pop()',
    '(() => { const all = []; all.push(...$.tags); return all.length && $.age })()',
    '$.age > 30 && new Date($.age).setUTCHours(1)',
    '[41].includes($.age)',
    '($.tags?.slice() ?? []).pop()',
    '(() => { try { throw $.age } catch (age) { return (age -= 7) } })()',
    'Object.assign({}, $).age > 30 && $.tags',
  ])('accept %s', (text) => {
    for (const keys of ['', '#']) {
      const { root } = view(users()).press(`${keys}&${pasted(text)}\r`).viewer.tab;
      expect([root.count, root.nodeAt(0).value().age]).toEqual([1, 41]);
    }
    expect(parseCriterion(text, [])).toHaveProperty('expression');
  });

  test('guard the records in a tab of selected rows too', () => {
    const value = users();
    const driver = view(value, { depth: 1 }).press('j-]-t&$.tags.pop()\r');
    expect([driver.message, value]).toEqual([expect.stringContaining('pop() would'), users()]);
  });

  test('test an error that lacks the field like any other record', () => {
    for (const keys of ['', '#']) {
      const errors = [Object.assign(new Error('a'), { code: 1 }), new Error('b')];
      const { root } = view(errors).press(`${keys}&$.code !== 1\r`).viewer.tab;
      expect([root.count, root.nodeAt(0).text()]).toEqual([1, 'b']);
    }
  });

  test("read a named record's name as its key", () => {
    for (const keys of ['', '#']) {
      const { root } = view({ a: { n: 1 }, b: { n: 2 } }).press(`${keys}&$.key === "b"\r`).viewer
        .tab;
      expect([root.count, root.nodeAt(0).value()]).toEqual([1, { n: 2 }]);
    }
  });
});
