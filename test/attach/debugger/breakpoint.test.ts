import { expect, test } from 'vitest';
import { folderWith } from '../../support/terminal.js';
import { scry } from '../support.js';

test("the end of a path matches whole names, and not a library's file", async () => {
  const module = 'module.exports = (from) => {\n  return from;\n};';
  const files = ['lib/preorders.cjs', 'lib/orders.cjs', 'node_modules/shop/orders.cjs'];
  const cwd = folderWith({
    ...Object.fromEntries(files.map((file) => [file, module])),
    'main.cjs': files.map((file) => `require('./${file}')('${file}');`).join('\n'),
  });
  const args = ['--run', 'main.cjs', '--probe', 'orders.cjs:2', '--eval', 'from'];
  expect(await scry(args, cwd)).toEqual({ status: 0, stdout: '"lib/orders.cjs"\n', stderr: '' });
});
