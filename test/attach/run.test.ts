import { describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import { BIN, folderWith, KEY, runScry, Session } from '../support/terminal.js';
import { scry, startScry, TYPED_SHOP } from './support.js';

const FAILING = `function check(user) { const why = 'no name'; return user.name.length; }
async function load(id) { let user = { id }; try { await null; return check(user); } finally { user = 'cleared'; } }
async function early() { throw new Error('caught later'); }
early().catch(() => {});
try { JSON.parse('{'); } catch {}
load(1).catch(() => load(7));`;

const FRAMES = '$.stack.slice(0, 2).map(({ at, locals }) => [at, locals])';

describe.each(NODES)('in Node %s', (_version, node) => {
  test('a rejection that nobody handles shows every frame as it was, and no other error does', async () => {
    const cwd = folderWith({ 'main.mjs': FAILING });
    const { status, stdout, stderr } = await scry(
      ['--run', 'main.mjs', '--eval', FRAMES],
      cwd,
      node,
    );
    expect(JSON.parse(stdout)).toEqual([
      ['main.mjs:1', { user: { id: 7 }, why: 'no name' }],
      ['main.mjs:2', { id: 7, user: { id: 7 } }],
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('TypeError: Cannot read')]);
  });

  test('an error on a watched line has its frames, or else a warning says why not', async () => {
    const cwd = folderWith({
      'main.cjs': `function total(order) {\n  return order.total;\n}
        for (let n = 0; n < process.argv[2]; n++) total({});
        total(null);`,
    });
    const run = (passes, ...flags) =>
      scry(['--run', 'main.cjs', ...flags, '--', passes], cwd, node);
    const neverPausing = ['--break', 'main.cjs:2', '--when', 'false', '--eval', '$.locals'];
    expect(JSON.parse((await run('2', ...neverPausing)).stdout)).toEqual({ order: null });
    const probed = await run('1', '--probe', 'main.cjs:2', '--eval', '1');
    expect(probed.stdout).toBe('1\n'.repeat(3));
    const hot = await run('600', ...neverPausing);
    expect(hot.stderr).toContain('has no frames. If it was thrown at main.cjs:2,');
  });

  test('debugger opens the viewer, and the program keeps its output and status', async () => {
    const main = `function f(n) {\n  debugger;\n  return n;\n}
      console.log('before', process.argv.slice(2), process.execArgv); process.exitCode = f(4);`;
    const args = [BIN, '--run', 'main.cjs', '--', '-x', 'y'];
    const session = new Session(node, args, { cwd: folderWith({ 'main.cjs': main }) });
    await session.see(/main\.cjs:2[^]*n: 4/);
    await session.press('cn = 6\r', /^\s+n: 6$/m);
    await session.leave('q', "before [ '-x', 'y' ] []");
    expect((await session.ended()).exitCode).toBe(6);
  });
});

test.each([
  ['main.cjs', 'function f(n) { throw new RangeError("far"); } f(3);'],
  ['main.mjs', 'function f(n) { throw new RangeError("far"); } f(3);'],
  ['main.js', 'function f(n) { throw "a string"; } setTimeout(f, 1, 3);'],
  ['main.js', 'function f(n) { Promise.reject(404); } f(3);'],
  ['main.js', 'function f(n) { require("fs").readFileSync("none"); } f(3);'],
  [
    'main.js',
    'for (let i = 0; i < 999; i++) try { null.x } catch {} (function (n) { null.y })(3);',
  ],
  ['main.ts', 'enum E { A = 3 } function f(n: E): never { throw new Error(); } f(E.A);'],
])('what is uncaught in %s, %s, has its variables', async (file, source) => {
  const { status, stdout } = await scry(
    ['--run', file, '--eval', 'n'],
    folderWith({ [file]: source }),
  );
  expect({ status, stdout }).toEqual({ status: 1, stdout: '3\n' });
});

test('the viewer opens on an uncaught error, whose variables can no longer be assigned', async () => {
  const session = runScry(['--run', 'main.mjs'], { cwd: folderWith({ 'main.mjs': FAILING }) });
  await session.see(/error: TypeError: Cannot read[^]*why: "no name"/);
  await session.press('cwhy = 1\r', 'the program has left this frame');
  await session.leave('q', 'TypeError: Cannot read');
  expect((await session.ended()).exitCode).toBe(1);
});

const LOOP =
  'for (let i = 0; i < 3; i++) {\n  console.log("turn", i);\n}\n// none\nprocess.exit(5);';

test('probes stay on show after the program has ended', async () => {
  const cwd = folderWith({ 'loop.js': LOOP });
  const session = runScry(['--run', 'loop.js', '--probe', 'loop.js:2'], { cwd });
  await session.see(/3 passes[^]*\{i: 2\}[^]*The program has ended/);
  await session.leave('q', 'turn 2');
  expect((await session.ended()).exitCode).toBe(5);
});

test('--break stops at each pass, until Ctrl+C ends the program', async () => {
  const cwd = folderWith({ 'loop.js': LOOP });
  const session = runScry(['--run', 'loop.js', '--break', 'loop.js:2'], { cwd });
  await session.see(/^\s+i: 0$/m);
  await session.press('q', /^\s+i: 1$/m);
  session.type(KEY.ctrlC);
  expect((await session.ended()).signal).toBe(2);
  expect([session.isRestored, session.text.trim()]).toEqual([true, 'turn 0']);
});

test('a --when that fails is reported although no viewer opens', async () => {
  const args = ['--run', 'loop.js', '--break', 'loop.js:2', '--when', 'j > 0'];
  const session = runScry(args, { cwd: folderWith({ 'loop.js': LOOP }) });
  await session.ended();
  expect(session.text.match(/--when at loop\.js:2: ReferenceError/g)).toHaveLength(1);
});

test('without a terminal, stdout is left to the program, and idle lines are reported', async () => {
  const watches = ['--probe', 'loop.js:2', '--when', 'i === 1', '--break', 'loop.js:4'];
  const args = ['--run', 'loop.js', ...watches, '--probe', 'other.js:1'];
  expect(await scry(args, folderWith({ 'loop.js': LOOP }))).toEqual({
    status: 5,
    stdout: 'turn 0\nturn 1\nturn 2\n',
    stderr: `{\n  "i": 1\n}
scry: other.js:1: the file was never loaded
scry: loop.js:4: there is no code on this line\n`,
  });
});

test('a TypeScript server is probed by its own lines, and gets the signals', async () => {
  const cwd = folderWith({ 'shop.ts': TYPED_SHOP });
  const command = startScry(['--run', 'shop.ts', '--probe', 'shop.ts:11', '--eval', 'price'], cwd);
  await command.says('ready');
  await command.get('/abc');
  command.process.kill('SIGTERM');
  expect(await command.ended).toMatchObject({ status: 'SIGTERM' });
  expect(command.stdout).toMatch(/\n30\n$/);
});

test.each([
  [['--run', 'none.js'], 1, 'none.js: no such file'],
  [['--run', 'none.js', '--probe', 'none.js'], 2, '--probe takes FILE:LINE'],
  [['--run', 'none.js', '--break', 'a.js:1', '--limit', '2'], 2, 'not the pauses of --break'],
  [['--run', 'none.js', '--when', '1'], 2, '--when needs --probe or --break'],
  [['--run', 'none.js', '--break', 'a.js:1', '--when', '1) + (2'], 2, '--when: Unexpected'],
])('%s is refused', async (args, status, cause) => {
  expect(await scry(args)).toMatchObject({ status, stderr: expect.stringContaining(cause) });
});
