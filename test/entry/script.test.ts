import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import {
  cleanEnv,
  KEY,
  PACKAGES,
  projectWith,
  ROOT,
  runNode,
  Session,
} from '../support/terminal.js';

const IMPORT = "import scry from 'scry';\n";

async function open(code, { node = process.execPath, flags = [], ...options } = {}) {
  const cwd = projectWith({ 'main.mjs': IMPORT + code });
  const session = new Session(node, [...flags, 'main.mjs'], { cwd, ...options });
  await session.opened();
  return session;
}

test('a script names its call, holds its logs, and ends by itself', async () => {
  const session = await open(`
    const value = { get go() { console.log('one'); console.error('two'); process.stdout.write('three\\n'); return 'ran'; } };
    console.log('picked', await scry(value));`);
  expect(session.lines[0]).toContain('main.mjs:4');
  await session.press('jl', '"ran"');
  expect(session.raw).not.toContain('three');
  await session.leave('\r', 'one\ntwo\nthree\npicked ran');
  expect(await session.ended()).toMatchObject({ exitCode: 0 });
  expect(session.isRestored).toBe(true);
});

test('held output is bounded, and keeps the latest', async () => {
  const session = await open(`await scry({ get go() {
    for (let line = 0; line < 5000; line++) console.log('\\0'.repeat(1000) + line);
    return 'ran';
  } });
  setInterval(() => {}, 1000);`);
  await session.press('jl', '"ran"');
  // The program stays alive, because node-pty drops what it has not read soon after an exit.
  await session.leave('q', '4999');
  expect(session.raw).toMatch(/scry: [\d,]+ bytes of earlier output were dropped/);
});

test('a second call becomes a tab, and the pick goes to its own call', async () => {
  const session = await open(
    "console.log(await Promise.all([scry('a', { title: 'one' }), scry('b', { title: 'two' })]));",
  );
  await session.see('1 one  2 two');
  await session.leave('\t\r', "[ 'a', undefined ]");
});

test('a picked thenable comes back boxed and not run; undefined, null and 0 open', async () => {
  const session = await open(`
    const query = { then() { console.log('RAN'); } };
    console.log((await scry(query)).thenable === query);
    for (const value of [undefined, null, 0]) console.log(await scry(value, { title: 'is ' + value }));`);
  for (const value of ['undefined', 'null', '0']) await session.press('\r', `scry is ${value}`);
  await session.leave('\r', 'true\nundefined\nnull\n0');
  expect(session.raw).not.toContain('RAN');
});

test('stdin is still the program’s afterwards', async () => {
  const session = await open(`
    await scry(1);
    process.stdin.once('data', (line) => { console.log('read', String(line).trim()); process.exit(); });
    console.log('ready');`);
  await session.leave('q', 'ready');
  await session.press('typed\r', 'typed\nread typed');
});

test.each([
  ['Ctrl+C', KEY.ctrlC, 'while (true);'],
  ['Esc', KEY.escape, 'await null; await Promise.resolve(); while (true);'],
])('%s stops an endless loop', async (_, key, loop) => {
  const session = await open(`
    import { writeSync } from 'node:fs';
    globalThis.announce = () => writeSync(1, '\\x1b[9;1HLOOP' + 'ING');
    console.log('picked', await scry([7]));`);
  await session.press(`cannounce(); ${loop}\r`, 'LOOPING');
  await session.press(key, 'Stopped');
  await session.leave('G\r', 'picked 7');
});

test('long work shows nested bars, and rings the bell at its end', async () => {
  const session = await open(`
    async function* slow() { for (let n = 0; n < 21; n++) yield new Promise((done) => setTimeout(done, 100, n)); }
    await scry([slow(), slow()]);`);
  await session.press('j|(', /Adding rows +[━─]+ +\d+%\n Iterating +[━─]+/);
  expect(session.raw).not.toContain('\x07');
  await session.see(() => session.raw.includes('\x07'));
});

test('a closed tab keeps nothing alive, however deep it was opened', async () => {
  const session = await open(
    `const references = [];
    function make() {
      const [inner, captured, result] = [{}, {}, {}];
      const value = new (class { #inner = inner; fn = () => captured; promise = Promise.resolve(result); get inner() { return this.#inner; } })();
      references.push(...[value, inner, captured, result].map((each) => new WeakRef(each)));
      return value;
    }
    await scry(make());
    for (let round = 0; round < 3; round++) { await new Promise(setImmediate); gc(); }
    console.log('alive:', references.filter((each) => each.deref()).length);`,
    { flags: ['--expose-gc'] },
  );
  await session.press('*@', 'Closure');
  await session.press(KEY.escape, () => !session.text.includes('selected'));
  await session.press('/inner\r >c$.fn\r', 'Inspect');
  await session.leave('Q', /alive: \d/);
  expect(session.text).toContain('alive: 0');
});

test('a rejection that is looked at is still unhandled', async () => {
  const session = await open("scry.sync(Promise.reject(new Error('boom')));");
  await session.see('Promise rejected');
  await session.leave(' >>>>@q', 'Error: boom');
  expect((await session.ended()).exitCode).toBe(1);
});

test('without the inspector one line says so, and the rest works', async () => {
  const code =
    'console.log(await scry({ get g() { return 1; }, proxy: new Proxy({ a: 2 }, {}), p: Promise.resolve() }));';
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const session = await open(code, { flags: [permission, '--allow-fs-read=*', '--no-warnings'] });
  await session.see(/getter, not run[^]*a: 2[^]*No V8 inspector/);
  await session.leave('jl\r', /^1$/m);
});

test('with no terminal at all, a bounded rendering goes to stderr', () => {
  const cwd = projectWith({
    'main.mjs': `${IMPORT}console.log(await scry(new Array(1e6).fill({ a: 'x'.repeat(99) })), scry.sync('\\x1b[2J'));`,
  });
  const { stdout, stderr } = spawnSync(process.execPath, ['main.mjs'], {
    cwd,
    env: cleanEnv(cwd),
    detached: true,
    encoding: 'utf8',
  });
  expect(stdout).toBe('undefined undefined\n');
  expect(stderr).toMatch(/^scry: no terminal.*main\.mjs:2\n\[[^]*…\n[^]*"\\u001b\[2J"/);
  expect(stderr.split('\n').length).toBeLessThan(210);
});

test('where that is cut, each field of an object still shows', () => {
  const code = "scry.sync({ long: Array(999).fill('x'.repeat(99)), store: { count: 1 } });";
  const cwd = projectWith({ 'main.mjs': IMPORT + code });
  const options = { cwd, env: cleanEnv(cwd), detached: true, encoding: 'utf8' };
  const { stderr } = spawnSync(process.execPath, ['main.mjs'], options);
  expect(stderr).toMatch(
    /…\nscry: that was cut.*\n {2}long: \(999\).*\n {2}store: \(1\) \{count: 1\}\n$/,
  );
});

describe.each(NODES)('scry.sync on Node %s', (_, node) => {
  test('stops timers and promises, follows a resize, and returns the pick as it is', async () => {
    const session = await open(
      `const ran = [];
      setTimeout(() => ran.push('timer'));
      const promise = Promise.resolve().then(() => ran.push('promise'));
      class Stop { #secret = promise; constructor() { console.log(scry.sync(this) === promise, ran); } }
      new Stop();`,
      { node },
    );
    await session.see('#secret: Promise pending');
    session.resize(50, 10);
    await session.see(() => /^ \$ +Stop$/.test(session.lines[8]));
    await session.leave('j\r', 'true []');
    expect(session.isRestored).toBe(true);
  });

  test('survives a garbage collection right after it has read private fields', async () => {
    const code = `class Box { #held = 'secret' }
      require('scry').sync(new Box());
      gc();
      console.log('alive');`;
    const session = new Session(node, ['--expose-gc', '-e', code], { cwd: projectWith() });
    await session.see('#held: "secret"');
    await session.leave('q', 'alive');
    expect((await session.ended()).exitCode).toBe(0);
  });

  test('and scry() work from a worker thread', async () => {
    const session = await open(
      `import { Worker, isMainThread } from 'node:worker_threads';
      if (isMainThread) new Worker(new URL(import.meta.url));
      else console.log(scry.sync(['first']), await scry(['second']));`,
      { node },
    );
    await session.press('j\r', '"second"');
    await session.leave('j\r', 'first second');
    expect((await session.ended()).exitCode).toBe(0);
  });
});

test('scry.sync works from CommonJS with stdin piped, and leaves that unread', async () => {
  const code = "console.log(require('scry').sync([4]), require('fs').readFileSync(0, 'utf8'))";
  const session = new Session('sh', ['-c', `echo piped | "${process.execPath}" main.cjs`], {
    cwd: projectWith({ 'main.cjs': code }),
  });
  await session.opened();
  await session.leave('j\r', '4 piped');
});

const TEST_BODY = `test('stops', async () => {
  class Box { #hidden = { n: 1 }; get hidden() { return this.#hidden; } }
  const box = new Box();
  fakes.useFakeTimers();
  expect(scry.sync(box, { title: 'blocking' })).toBe(box.hidden);
  expect(await scry(box, { title: 'awaited' })).toBe(box.hidden);
  fakes.useRealTimers();
}, 50000);`;

test.each([
  [
    'Vitest',
    [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--globals'],
    `${IMPORT.trim()} const fakes = vi;`,
  ],
  [
    'Jest',
    [join(PACKAGES, 'jest/bin/jest.js'), '--no-watchman'],
    "const scry = require('scry'); const fakes = jest;",
  ],
])('both forms work inside %s', async (_, args, head) => {
  const cwd = projectWith({
    'package.json': '{ "jest": { "transform": {} } }',
    'a.test.js': `${head}\n${TEST_BODY}`,
  });
  const session = runNode(args, { cwd });
  await session.see(/scry blocking +a\.test\.js:6[^]*#hidden/);
  await session.press('j\r', /scry awaited/);
  await session.leave('j\r', '1 passed');
  expect((await session.ended()).exitCode).toBe(0);
});

test("Vitest's watch mode, which keeps the keys, gets the value printed", async () => {
  const cwd = projectWith({ 'a.test.js': `${IMPORT} test('a', () => scry.sync({ a: 1 }));` });
  const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
  const session = runNode([vitest, '--watch', '--globals'], { cwd, columns: 120 });
  await session.see(/1 passed[^]*Waiting for file changes/);
  expect(session.raw).toContain('watch mode takes the keys');
  session.type('q');
  expect((await session.ended()).exitCode).toBe(0);
});

test('the screen is restored when the parent dies and the shell takes the keys back', async () => {
  const cwd = projectWith({
    'child.mjs': `${IMPORT} scry.sync({ parent: process.ppid });`,
    'parent.cjs': "require('node:child_process').fork('child.mjs')",
  });
  const session = new Session('bash', ['--norc', '-i'], { cwd });
  const [, parent] = /parent: (\d+)/.exec(
    await session.press('node parent.cjs\r', /parent: \d+\n/),
  );
  process.kill(Number(parent), 'SIGKILL');
  await session.see(() => !session.isInViewer);
  expect(session.emulator.modes.mouseTrackingMode).toBe('none');
});

test('p and v hand over the terminal and come back to an intact screen', async () => {
  const env = { PAGER: 'show() { cat "$1"; read answer; }; show', EDITOR: 'echo >edited' };
  const session = await open('function target() {}\nawait scry({ text: "two\\nlines", target });', {
    env,
  });
  await session.leave('j>>>>p', 'two\nlines');
  await session.press('\r', /text: "two\\nlines"[^]*\$\.text/);
  await session.leave('jvq');
  await session.ended();
  expect(readFileSync(join(session.cwd, 'edited'), 'utf8')).toBe(`+2 ${session.cwd}/main.mjs\n`);
});
