// What was written for the first release, and what it stored, works in this one. Set SCRY_ROOT to
// a build of that release to see that it passes there too.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cleanEnv, folderWith, KEY, ROOT, runNode } from '../support/terminal.js';

const root = process.env.SCRY_ROOT ?? ROOT;
const bin = join(root, 'bin/scry.cjs');
const fixture = (name) => readFileSync(join(ROOT, 'test/package/first-release', name), 'utf8');

function project() {
  const cwd = folderWith({
    'scry.config.ts': fixture('scry.config.ts'),
    'program.mjs': fixture('program.mjs'),
    'data.json': '{"id":9007199254740993,"rate":1.0,"list":[1,"two"]}',
    'app.log': 'started\n{"level":30}\n',
    'data.csv': 'code;city\n007;Oslo\n',
    '.state/scry/history-search.v1.jsonl.old': '\n"older"',
    '.state/scry/history-search.v1.jsonl': '\n"cut sho\n"two"',
  });
  writeFileSync(
    join(cwd, '.state/scry/trusted-folders.v1.jsonl'),
    `\n${JSON.stringify({ folder: cwd, trusted: true })}`,
  );
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/scry'));
  return cwd;
}

test('a program and its config', async () => {
  const session = runNode(['program.mjs'], { cwd: project() });
  await session.see(/the order[^]*Money 19.99 EUR/);
  await session.press('u', '$.lines');
  await session.press(' ', /kinds of \$\.lines\n0 is string/);
  await session.press(' x', 'counted 1');
  await session.press('#', 'hashed');
  await session.press('\x07', 'hello');
  await session.press(KEY.enter, 'listen on 443');
  await session.leave(KEY.enter, /picked true\nport 443\nmethod true/);
  expect((await session.ended()).exitCode).toBe(0);
});

test('the trusted folders and the history', async () => {
  const session = runNode([bin, 'data.json'], { cwd: project() });
  await session.see('rate');
  await session.press(' ', 'kinds of $');
  await session.press(` /${KEY.up}`, /^\/two/m);
  await session.press(KEY.up, /^\/older/m);
});

test.each([
  ['data.json --print --at .id', '9007199254740993\n'],
  ['data.json --eval .list.length', '2\n'],
  ['data.json --lens kinds --at /list', 'kinds of $.list\n0 is number\n1 is string\n'],
  ['app.log', '[\n  "started",\n  {\n    "level": 30\n  }\n]\n'],
  ['data.csv --eval [0].code', '"007"\n'],
])('scry %s', (line, expected) => {
  const cwd = project();
  const options = { cwd, env: cleanEnv(cwd), encoding: 'utf8' };
  expect(spawnSync(process.execPath, [bin, ...line.split(' ')], options).stdout).toBe(expected);
});
