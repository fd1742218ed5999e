import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OLDEST_AND_NEWEST } from '../../support/runtimes.js';
import { ROOT } from '../../support/terminal.js';
import { folder, snapshotOf, viewHeap, writeFile } from './snapshots.js';

mkdirSync(join(folder, 'node_modules'));
const methods = Array.from({ length: 4000 }, (_, index) => `m${index}() { return ${index}; }`);
writeFile(
  'node_modules/large.js',
  `module.exports = { ${methods.join(',\n')} }; /* ${'x'.repeat(2e6)} */`,
);
writeFile('node_modules/pool.js', 'const pool = Buffer.alloc(4e6); exports.take = () => pool;');

test.each(OLDEST_AND_NEWEST)(
  "in Node %s, a small leak comes before a library's buffer, and loaded code comes last",
  async (version, node) => {
    const source = `require('large'); require('pool'); globalThis.handlers = [];
      for (let i = 0; i < 2500; i++) {
        const body = new Array(20).fill(i);
        handlers.push(i % 2 ? () => body : () => [body]);
      }`;
    const { rows } = await viewHeap(await snapshotOf(`code-${version}.cjs`, source, node));
    expect(rows[2]).toMatch(/globalThis\.handlers .* 2,500 functions/);
    expect(rows[3]).toContain('› pool');
    expect(rows[4]).toMatch(/\(source of large\.js\) .*loaded code/);
    expect(rows.find((row) => row.includes('.exports  '))).toContain('loaded code');
  },
  60_000,
);

test('the parser that an attach leaves in a program is no suspect', async () => {
  const acorn = JSON.stringify(join(ROOT, 'node_modules/acorn'));
  const source = `require(${acorn}).parse('1', { ecmaVersion: 'latest' });`;
  const { text } = await viewHeap(await snapshotOf('parser.cjs', source));
  expect(text).toContain('classes');
  expect(text).not.toContain('acorn');
});
