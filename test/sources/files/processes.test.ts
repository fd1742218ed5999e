import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { beforeAll, expect, test } from 'vitest';
import { bundle } from '../../../scripts/build/bundles.js';
import { memoryBytes } from '#sources/files/input/bytes.js';
import { initialState, scan } from '#sources/files/json/scanner/scan.js';
import { packageFile } from '#core/runtime/package-files.js';
import { folder, saved } from './support.js';

const script = join(folder, 'first-row.cjs');

// Prints the first row of a document, and then ends only if nothing keeps it alive.
const FIRST_ROW = `
  import { openDocument } from './src/sources/files/index.js';
  process.on('worker', () => console.log('a worker started'));
  openDocument(process.argv[2], {}).then(
    (source) => {
      console.log(source.root.children.at(0).text());
      source.close();
    },
    (error) => console.log(error.message),
  );`;

beforeAll(async () => {
  const bundleUrl = JSON.stringify(pathToFileURL(packageFile('dist/bundle.cjs')).href);
  await bundle(undefined, script, {
    entryPoints: [],
    define: { 'import.meta.url': bundleUrl },
    stdin: { contents: FIRST_ROW, resolveDir: packageFile('') },
  });
});

function start(path, stdin = 'pipe') {
  return spawn(process.execPath, [script, path], { stdio: [stdin, 'pipe', 'inherit'] });
}

test('standard input is let go on closing, although it is still open', async () => {
  const child = start('-');
  child.stdin.write('["first",');
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  expect([output, status]).toEqual(['first\n', 0]);
});

test('standard input may be a file, and a small one starts no worker', async () => {
  const fd = openSync(saved('a', '["first"]'), 'r');
  expect(await text(start('-', fd).stdout)).toBe('first\n');
  closeSync(fd);
});

test.each([
  ['a short file', 'skip\n["first"]', 5, 'first'],
  ['a long file', `skip\n["first"${',0'.repeat(200_000)}]`, 5, 'first'],
  ['a file that repeats itself', `${'a\n'.repeat(200_000)}b\n`, 400_000, 'b'],
])('standard input is read from its position in %s', async (_name, content, position, first) => {
  const fd = openSync(saved('a', content), 'r');
  readSync(fd, Buffer.alloc(position));
  expect(await text(start('-', fd).stdout)).toBe(`${first}\n`);
  closeSync(fd);
});

test('the worker goes on from any state, and finds what the main thread would', async () => {
  const content = Buffer.from(`[${'{"a":[1,"two"]},'.repeat(100_000)}?]`);
  const bytes = memoryBytes(content);
  const { state } = scan(bytes, initialState(bytes, { linesUntilText: 2 }), 1);
  const fd = openSync(saved('a.json', content), 'r');
  const worker = new Worker(packageFile('dist/index-worker.cjs'));
  worker.postMessage({ fd, size: content.length, state });
  const messages = [];
  for await (const [message] of on(worker, 'message')) {
    if (messages.push(message) === 2) break;
  }
  closeSync(fd);
  expect(messages).toEqual(['ready', scan(bytes, state, Infinity)]);
  expect(messages[1].fault).toMatch(/found '\?' at line 1, column 1600002/);
});
