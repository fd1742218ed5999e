import { describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import { folderWith } from '../support/terminal.js';
import { scry } from './support.js';

const [version, node] = NODES.at(-1);
const run = (files, ...flags) =>
  scry(['--run', Object.keys(files)[0], ...flags], folderWith(files), node);

describe.runIf(parseInt(version.slice(1)) >= 24)('--run in a Node that strips types', () => {
  test('runs each module once, as Node would, and shows the types in the source', async () => {
    const files = {
      'main.ts': `import { rate } from './rate.ts';\nconst late: object = await import('./late.ts');\nconsole.log(import.meta.main, rate);\ndebugger;`,
      'rate.ts': `console.log('rate'); export const rate: number = 2;`,
      'late.ts': `import { createRequire } from 'module'; const require = createRequire(import.meta.url); require('./old.cts');`,
      'old.cts': `console.log('old' as string);`,
    };
    const { status, stdout, stderr } = await run(files, '--eval', '$.source');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^rate\nold\ntrue 2\n[^]*const late: object = await/);
  });

  const rate = { 'rate.ts': 'export const rate = 2; export interface Rate {}' };
  test.each([
    ['enum', { 'main.ts': 'enum Rate { Usual = 2 } console.log(Rate.Usual);' }],
    [
      'Cannot find module',
      { 'main.ts': `import { rate } from './rate'; console.log(rate);`, ...rate },
    ],
    [
      "named 'Rate'",
      { 'main.ts': `import { rate, Rate } from './rate.ts'; console.log(rate as Rate);`, ...rate },
    ],
    ['uses __dirname', { 'main.mts': 'console.log(__dirname && 2);' }],
    [
      'has import or export',
      { 'main.ts': 'export {}; console.log(2);', 'package.json': '{"type":"commonjs"}' },
    ],
    ['imports ./rate,', { 'main.mts': `console.log((await import('./rate')).rate);`, ...rate }],
    [
      'enum',
      { 'main.mts': `await import('./late.ts');`, 'late.ts': 'enum E { A = 2 } console.log(E.A);' },
    ],
  ])('still runs what Node cannot, and says why: %s', async (reason, files) => {
    const { status, stdout, stderr } = await run(files);
    expect([status, stdout]).toEqual([0, '2\n']);
    expect(stderr).toMatch(/^scry: main\.m?ts runs under jiti/);
    expect(stderr).toContain(reason);
  });
});
