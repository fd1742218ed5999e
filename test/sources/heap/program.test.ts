import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BIN, folderWith, projectWith, runNode, runScry } from '../../support/terminal.js';
import { madeUpSnapshot, run, writeFile } from './snapshots.js';

const TEXT = madeUpSnapshot([
  { size: 0, edges: [['property', 1]] },
  { size: 16, edges: [['property', 2]] },
  { size: 4000, edges: [] },
]);
const file = writeFile('tiny.heapsnapshot', TEXT);

function scry(args, input = '') {
  const running = run(process.execPath, [BIN, ...args], { env: { HOME: folderWith() } });
  running.child.stdin.end(input);
  return running.catch((failure) => failure);
}

test('printing gives the report with --heap, and without it the JSON as it is', async () => {
  const report = JSON.parse((await scry(['--heap', '--print'], gzipSync(TEXT))).stdout);
  expect(report).toEqual({
    totalSize: 4016,
    suspects: [{ path: 'globalThis["say \\"\\\\é\\""]', retainedSize: 4000 }],
    classes: [
      { name: 'B', count: 1, shallowSize: 16, retainedSize: 4016 },
      { name: 'C', count: 1, shallowSize: 4000, retainedSize: 4000 },
    ],
  });
  expect(JSON.parse((await scry([file, '--print'])).stdout)).toEqual(JSON.parse(TEXT));
});

test('a cut-off file fails with its name and the cause, and prints nothing', async () => {
  const cut = writeFile('cut.heapsnapshot', TEXT.slice(0, -9));
  const { code, stdout, stderr } = await scry(['--heap', cut, file, '--print']);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toContain('cut.heapsnapshot: the snapshot is cut off in its strings');
});

test('the viewer knows a snapshot by its content, and opens on the suspects', async () => {
  const session = runScry([writeFile('tiny.json', TEXT)]);
  await session.see('4.0 kB · 100%');
  await session.leave('q');
  expect(session.isRestored).toBe(true);
});

test('scry.heap() warns, leaves no file but a saved one, and gives the live object', async () => {
  const cwd = projectWith({
    'main.mjs': `import scry from 'scry';
      globalThis.sessions = Array.from({ length: 9000 }, (_, id) => ({ id, data: Array(99).fill(0) }));
      console.log('same:', (await scry.heap()) === sessions);`,
  });
  const temporary = folderWith();
  const session = runNode(['main.mjs'], { cwd, env: { TMPDIR: temporary } });
  await session.see('globalThis.sessions');
  expect(readdirSync(temporary)).toEqual([]);
  await session.press('Gl', 'saved as');
  const saved = join(
    cwd,
    readdirSync(cwd).find((name) => name.endsWith('.heapsnapshot')),
  );
  expect(statSync(saved).mode & 0o777).toBe(0o600);
  expect(readFileSync(saved, 'latin1').trimEnd()).toMatch(/^\{"snapshot"[^]*\]\}$/);
  await session.press('gjjc.at(-1).id + 1\r', ': 9000');
  await session.leave('\r', 'same: true');
  expect(session.text).toContain('stops the program');
}, 120_000);
