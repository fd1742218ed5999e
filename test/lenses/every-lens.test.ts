import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { amended, listOf } from '#core/tree/nodes.js';
import { valueNode } from '#sources/values/index.js';
import { fileNode, lensesFor, nested, renderNode, shared, trapped } from './helpers.js';

const require = createRequire(new URL('../packages/', import.meta.url));
const SCREEN = { mode: 'full', most: 50 };

function endless() {
  return {
    get next() {
      return endless();
    },
  };
}

function cyclic() {
  const list = [{ name: 'a' }];
  list[0].owner = list;
  return list;
}

test.each([
  ['a string', 'a', 'Pretty Inspect JSON YAML Text Methods'],
  ['undefined', undefined, 'Pretty Inspect'],
  ['an object', { a: 1 }, 'Pretty Inspect JSON YAML Shape Lineage'],
  ['records', [{ a: 1 }], 'Pretty Inspect JSON YAML Table Shape Stats Methods Lineage CSV JSONL'],
  ['bytes', Buffer.of(1), 'Pretty Inspect JSON YAML Hex Methods Lineage'],
  ['a function', () => {}, 'Pretty Inspect Methods Source Lineage'],
  ['an error', new Error('x'), 'Stack Pretty Inspect JSON YAML Methods Lineage'],
])('the lenses for %s', (_name, value, names) => {
  expect(lensesFor(valueNode(value)).join(' ')).toBe(names);
});

test("a file's containers have no methods or prototypes to show", () => {
  expect(lensesFor(fileNode('[{"a":1}]')).join(' ')).toBe(
    'Pretty Inspect JSON YAML Table Shape Stats CSV JSONL',
  );
});

describe('every lens gives a first screen of bounded size', () => {
  test.each(
    Object.entries({
      'a 200 MB string': () => 'word '.repeat(40e6),
      'a 200 MB string in a record': () => [{ text: 'x'.repeat(200e6) }],
      'the longest array': () => new Array(2 ** 32 - 1),
      '10,000 levels': () => nested(10_000),
      'a shared graph': () => shared(100),
      'a cycle': cyclic,
      'endless getters': endless,
      'a revoked proxy': () => {
        const { proxy, revoke } = Proxy.revocable({}, {});
        revoke();
        return [proxy];
      },
      globalThis: () => globalThis,
      process: () => process,
      'an Express app': () => require('express')(),
      'a Vue store': () => require('vue').reactive({ rows: [{ id: 1 }] }),
      'an Immutable list': () => require('immutable').fromJS([{ id: 1 }]),
      'a SourceFile': () => require('typescript').createSourceFile('a.ts', 'f(1)', 99, true),
    }),
  )('of %s', (_name, make) => {
    const node = valueNode(make());
    for (const name of lensesFor(node)) {
      const { length } = renderNode(name, node, SCREEN).join('\n');
      expect(length, name).toBeGreaterThan(0);
      expect(length, name).toBeLessThan(1e6);
    }
  });
});

test('every lens comes to an end on cycles and endless getters', () => {
  for (const node of [valueNode(cyclic()), valueNode(endless())]) {
    for (const name of lensesFor(node)) {
      expect(renderNode(name, node, { most: 200 }).length, name).toBeLessThan(200);
    }
  }
});

test("no lens but Inspect runs the program's code", () => {
  const { runs, values } = trapped();
  values.forEach((value, index) => {
    for (const name of lensesFor(valueNode(value)).filter((name) => name !== 'Inspect')) {
      renderNode(name, valueNode(value));
      expect(runs, `${name} of value ${index}`).toEqual([]);
    }
  });
});

test('no lens lets escape sequences or other controls through from data', () => {
  const evil = 'a\x1b[31mb\x9b2J\u202e\x07\r';
  const fn = Object.defineProperty(new Function(`return \`${evil}\``), 'name', { value: evil });
  const instance = Object.create({ constructor: fn, [evil]: fn, [Symbol(evil)]: 1 });
  const error = Object.assign(new Error(evil, { cause: evil }), { name: evil });
  error.stack = `x\n    at ${evil.trim()} (${evil.trim()}:1:1)`;
  const records = [{ [evil]: evil }, { [evil]: evil }, instance];
  for (const value of [evil, fn, instance, error, records, new Map([[evil, Symbol(evil)]])]) {
    const node = valueNode(value);
    for (const name of lensesFor(node)) {
      expect(renderNode(name, node).join(''), name).not.toMatch(/[\x00-\x1f\x7f-\x9f\u202e]/);
    }
  }
});

test('colours change no text', () => {
  for (const value of [[{ a: 1, b: 'x', c: null }], new Error('x'), cyclic, Buffer.from('a\0')]) {
    const node = valueNode(value);
    for (const name of lensesFor(node)) {
      const colored = renderNode(name, node, { mode: 'full' });
      const trimmed = (lines) => lines.map((line) => stripVTControlCharacters(line).trimEnd());
      expect(trimmed(colored), name).toEqual(trimmed(renderNode(name, node)));
    }
  }
});

test('a lens says when more is being read', () => {
  const node = fileNode('[{"a":1}]');
  const children = { ...listOf([node.children.at(0)]), growing: true };
  const growing = amended(node, { children });
  for (const name of lensesFor(growing)) {
    expect(renderNode(name, growing, SCREEN).at(-1), name).toContain('more is being read');
  }
});

test.each(['Pretty', 'JSON', 'YAML', 'Table', 'Stats'])(
  "%s shows a file's numbers as written",
  (name) => {
    const node = fileNode('[{"b":9223372036854775807,"0":1.0}]');
    const text = stripVTControlCharacters(renderNode(name, node, SCREEN).join('\n'));
    expect(text).toMatch(/9223372036854775807[^]*1\.0/);
  },
);
