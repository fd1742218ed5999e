// The command never passes a part of its input for the whole.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BIN, folderWith, Session } from '../support/terminal.js';
import { range } from '../support/viewer.js';

const COUNT = 300_000;
const LINES = range(COUNT).map((id) => `{"id":${id},"name":"user ${id}"}`);
const ARRAY = `[${LINES.join(',')}]`;

const shell = (line, files) =>
  new Session('bash', ['-c', `scry() { "${process.execPath}" "${BIN}" "$@"; }; ${line}`], {
    cwd: folderWith(files),
  });
const output = ({ cwd }) => JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8'));

test.each([
  ['data.json.gz', '\r', () => gzipSync(ARRAY, { level: 1 })],
  ['data.jsonl.gz', '\r', () => gzipSync(LINES.join('\n'), { level: 1 })],
  ['data.json', 'j|\r', () => ARRAY],
])('%s, with %j pressed at once, prints every record', async (name, keys, content) => {
  const session = shell(`scry --pick ${name} > out.json`, { [name]: content() });
  await session.opened();
  session.type(keys);
  expect((await session.ended()).exitCode).toBe(0);
  expect(output(session)).toHaveLength(COUNT);
});

test('Enter on an open pipe prints what has come, and says so', async () => {
  const session = shell(
    `scry --pick < <(echo '{"n":1}'; echo '{"n":2}'; exec tail -f /dev/null --pid=$$) > out.json`,
  );
  await session.see('n: 2');
  await session.leave('\r', 'the pipe is still open');
  expect([(await session.ended()).exitCode, output(session)]).toEqual([0, [{ n: 1 }, { n: 2 }]]);
});

test.each([
  ['--print', 'echo 1'],
  ['--eval .length', 'true'],
])('%s says that it is waiting for a pipe', async (flags, start) => {
  await shell(`(${start}; read < /dev/tty) | scry ${flags} | cat`).see(
    'waiting for the pipe to end',
  );
});
