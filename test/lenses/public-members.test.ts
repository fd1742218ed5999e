// The lenses that the manual holds up as models use only what a node promises to keep.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hexLens } from '../../lenses/hex.js';
import { createColors, DEFAULT_THEME } from '#core/text/theme.js';
import { valueNode } from '#sources/values/index.js';
import { ROOT } from '../support/terminal.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

const PUBLIC = Array.from(
  read('src/core/tree/node.ts').matchAll(/\* @public[^]*?\*\/\s*(?:readonly )?(\w+)/g),
  ([, name]) => name,
);

/** The node, on which reading any other member throws. */
function publicPart(node) {
  return new Proxy(node, {
    get(_, name) {
      if (!PUBLIC.includes(name)) throw new Error(`${name} is not public`);
      const member = node[name];
      if (name !== 'children') return typeof member === 'function' ? member.bind(node) : member;
      return member && { count: member.count, at: (index) => publicPart(member.at(index)) };
    },
  });
}

function linesOf(lens, value) {
  const node = publicPart(valueNode(value));
  expect(lens.when(value, { node })).toBe(true);
  return [...lens.render(value, { node, width: 80, colors: createColors(DEFAULT_THEME, 'none') })];
}

test('the manual lists the public members', () => {
  const [table] = /^\| `key` +\|[^]*?\n\n/m.exec(read('docs/reference/lenses.md'));
  const listed = Array.from(table.matchAll(/^\| `(\w+)/gm), ([, name]) => name);
  expect(new Set(listed)).toEqual(new Set(PUBLIC));
});

test('the Hex lens keeps to them', () => {
  expect(linesOf(hexLens, Buffer.from('hi'))).toEqual([expect.stringMatching(/68 69 +\|hi\|$/)]);
});

test("and so does the manual's own", () => {
  const block = read('docs/reference/lenses.md')
    .split('```')
    .find((code) => code.includes("'Kinds'"));
  const config = block.slice(block.indexOf('defineConfig({'));
  const { lenses } = new Function('defineConfig', `return ${config}`)((each) => each);
  expect(linesOf(lenses[0], ['a', 1])).toEqual(['string a', 'number 1']);
});
