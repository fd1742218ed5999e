import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packageFile } from '#core/runtime/package-files.js';
import { saved } from '../sources/files/support.js';

function scry(...args) {
  const command = [packageFile('bin/scry.cjs'), '--lens', 'jsonl', ...args];
  return spawnSync(process.execPath, command, { encoding: 'utf8' });
}

test('--limit alone reads a log as the other query options do', () => {
  const path = saved('a.log', 'a=1 b=2\nup\n');
  expect(scry(path, '--limit', '1').stdout).toBe('{"a":"1","b":"2"}\n');
});

test('the lines that a filter passed over are counted on stderr', () => {
  const { stdout, stderr } = scry(saved('a.log', 'up\na=1 b=2\ndown\n'), '--where', '$.a == 1');
  expect([stdout, stderr]).toEqual(['{"a":"1","b":"2"}\n', expect.stringContaining('2 lines')]);
});

test('--merge gives one list to a query', () => {
  const paths = [2, 1].map((second) => saved('a.log', `2025-03-01 10:00:0${second} INFO up\n`));
  const { stdout } = scry('--merge', ...paths, '--columns', 'file', '--limit', '1');
  expect(JSON.parse(stdout)).toEqual({ file: paths[1] });
});
