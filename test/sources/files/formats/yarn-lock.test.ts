import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../support.js';
import { PACKAGES } from '../../../support/terminal.js';
import './bundles.js';
import { parsed } from './support.js';

const yarn = createRequire(join(PACKAGES, 'index.js'))('@yarnpkg/lockfile');

const name = fc.constantFrom('a', '@scope/b', 'c.d', '3d', 'true-ish', 'é');
const range = fc.constantFrom('^1.0.0', '>= 1.2 < 2', '*', 'npm:x@1', 'git+ssh://h/r#a,b', 'a"b');
const entry = fc.record(
  {
    version: fc.constantFrom('1.0.0', '10'),
    integrity: fc.constantFrom('sha512-a+/b==', 'sha1-a= sha512-b='),
    dependencies: fc.dictionary(name, range, { minKeys: 1 }),
  },
  { requiredKeys: ['version'] },
);
const pattern = fc.tuple(name, range).map((parts) => parts.join('@'));

test('what Yarn 1 writes is read back', () => {
  const readsBack = (entries) => {
    const { json } = parsed('yarn', yarn.stringify(entries));
    expect(JSON.parse(json)).toEqual(entries);
  };
  fc.assert(fc.property(fc.dictionary(pattern, entry), readsBack));
});

const shared = { version: '1.0.0' };
const LOCK = yarn.stringify({ 'a@^1': shared, 'a@>= 1': shared, 'b@2': { version: '2.0.0' } });

test.each(['\r\n', '\r', ' \n'])('every mode knows it with %j', async (end) => {
  for (const interpretsLines of [true, false]) {
    const { root } = await read('yarn.lock', LOCK.replaceAll('\n', end), { interpretsLines });
    expect(root.value()).toEqual({ 'a@>= 1, a@^1': shared, 'b@2': { version: '2.0.0' } });
  }
});

test('a merge conflict is damage, after the entries before it', async () => {
  const { root, fault } = await read('yarn.lock', LOCK.replace('b@2', '<<<<<<< HEAD\nb@2'), {
    format: 'yarn',
  });
  expect(fault).toContain('merge conflict at line 8');
  expect(root.children.at(0).key.name).toBe('a@>= 1, a@^1');
});
