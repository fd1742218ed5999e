import { expect, test } from 'vitest';
import { folderWith } from '../../support/terminal.js';
import { scry } from '../support.js';

test('an error that is thrown again keeps the frames of its first throw', async () => {
  const main = `function parse(text) { throw new Error(text); }
function load(attempt) { try { parse('bad'); } catch (error) { throw error; } }
load(1);`;
  const frames = '$.stack.slice(0, 2).map(({ at, locals }) => [at, locals])';
  const args = ['--run', 'main.cjs', '--eval', frames];
  const { stdout } = await scry(args, folderWith({ 'main.cjs': main }));
  expect(JSON.parse(stdout)).toEqual([
    ['main.cjs:1', { text: 'bad' }],
    ['main.cjs:2', { attempt: 1 }],
  ]);
});

test('the variables of a caught error can be collected with it', async () => {
  const main = `function fail(item) { throw new Error(); }
const weak = new WeakRef({});
try { fail(weak.deref()); } catch {}
require('v8').setFlagsFromString('--expose-gc');
setTimeout(() => { require('vm').runInNewContext('gc')(); console.log(weak.deref()); });`;
  const { stdout } = await scry(['--run', 'main.cjs'], folderWith({ 'main.cjs': main }));
  expect(stdout).toBe('undefined\n');
});
