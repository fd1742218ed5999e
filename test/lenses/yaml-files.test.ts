import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packageFile } from '#core/runtime/package-files.js';

function through(lens, input) {
  const args = [packageFile('bin/scry.cjs'), '--format', 'yaml', '--lens', lens];
  return spawnSync(process.execPath, args, { input, encoding: 'utf8' }).stdout;
}

test('the YAML lens keeps a spelling only if it reads back as the same number', () => {
  expect(through('yaml', '%YAML 1.1\n---\na: 010\nb: 0x10\nc: 1_0\n')).toBe(
    'a: 8\nb: 0x10\nc: 10\n',
  );
});

test('Inspect marks a cycle, and writes a value that is only shared in full', () => {
  expect(through('inspect', 'a: &a [*a]\nb: &b [1]\nc: *b\n')).toBe(
    '{ a: <ref *1> [ [Circular *1] ], b: [ 1 ], c: [ 1 ] }\n',
  );
});
