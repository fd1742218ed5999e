import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import { KEY, PACKAGES, runScry } from '../support/terminal.js';
import {
  evaluateIn,
  eventually,
  scry,
  SHOPS,
  startProgram,
  startScry,
  TYPED_SHOP,
} from './support.js';

const view = (program, ...flags) =>
  runScry(['--attach', program.pid, ...flags], { cwd: program.cwd, columns: 100, rows: 30 });

const STUCK = `function spin() { let turns = 0, isDone = false;
  while (!isDone) turns++;
  console.log('escaped');
}
console.log('ready'); spin();`;

describe.each(NODES)('in Node %s', (_version, node) => {
  test.each(Object.entries(SHOPS))('a %s program shows what it holds', async (_kind, files) => {
    const program = await startProgram(files, { node });
    const [main, rate] = Object.keys(files);
    const [port] = program.ports;
    await program.get('/bb');
    const expression = `({
      byName: [served, current, orders.get('a').#secret],
      instances: instancesOf(Order).map(({ id }) => id).sort(),
      exported: Object.keys($.modules['${rate}'].exports),
      timers: $.timers.map((timer) => timer._onTimeout.name).filter((name) => name === 'sweep'),
      ports: $.servers.map((server) => server.address().port),
      classes: Object.keys($.classes), modules: Object.keys($.modules),
    })`;
    expect(await evaluateIn(program, expression)).toEqual({
      byName: [1, 10, 'hidden-a'],
      instances: ['a', 'bb'],
      exported: ['rate'],
      timers: ['sweep'],
      ports: [port],
      classes: ['Order'],
      modules: [main, rate],
    });
    expect(program.ports).toEqual([port]);
    expect(await program.get('/c')).toBe('10 2');
  });

  test('--break pauses, c assigns, an endless loop can be stopped, and q goes on', async () => {
    const program = await startProgram(SHOPS.ESM, { node });
    const session = view(program, '--break', 'shop.mjs:9', '--when', 'id === "stop"');
    await session.see('waiting for the program to reach');
    expect(await program.get('/go')).toBe('20 1');
    const answer = program.get('/stop');
    await session.see(/id: "stop"\n\s+price: 40/);
    session.type('cconsole.log("looping"); while (true) {}\r');
    await program.says('looping');
    await session.press(KEY.ctrlC, 'Stopped');
    await session.press('cprice = 7\r', /^\s+price: 7$/m);
    session.type('q');
    expect(await answer).toBe('7 2');
    expect((await session.ended()).exitCode).toBe(0);
    expect(await program.get('/stop')).toBe('40 3');
  });

  test('a program that is stuck opens on its stack, and can be set free', async () => {
    const program = await startProgram({ 'stuck.js': STUCK }, { node });
    const session = view(program);
    await session.see(/stuck\.js:2[^]*isDone: false/);
    expect(program.ports).toEqual([]);
    await session.press('cisDone = true\r', /^\s+isDone: true$/m);
    session.type('q');
    expect(await program.ended).toMatchObject({ status: 0, stdout: 'ready\nescaped\n' });
  });
});

test.each([
  ['a regular expression', '/^(a+)+$/.test(text)'],
  ['promises', '(async () => { for (;;) await text; })()'],
])('a program that is stuck in %s opens there too', async (_what, code) => {
  const main = `function check(text) {\n  return ${code};\n}
    console.log('ready'); check('a'.repeat(60) + 'b');`;
  const program = await startProgram({ 'main.js': main });
  const { stdout } = await scry([
    '--attach',
    program.pid,
    '--eval',
    '[$.stack[0].at, text.length]',
  ]);
  expect(JSON.parse(stdout)).toEqual(['main.js:2', 61]);
  expect([program.ports, program.process.exitCode]).toEqual([[], null]);
});

test('--print gives an overview that ends, without the environment', async () => {
  const program = await startProgram(SHOPS.CommonJS, { env: { TOKEN: 'not-for-print' } });
  const { stdout } = await scry(['--attach', program.pid, '--print']);
  expect(JSON.parse(stdout)).toMatchObject({
    modules: { 'shop.cjs': { orders: { a: { id: 'a' } }, served: 0, server: '[Server]' } },
    servers: [`127.0.0.1:${program.ports[0]}`],
    timers: expect.arrayContaining(['sweep every 60,000 ms']),
    process: { pid: program.process.pid },
  });
  expect(stdout).not.toContain('not-for-print');
});

test('--eval awaits, takes lenses and queries, and fails with status 1', async () => {
  const program = await startProgram(SHOPS.CommonJS);
  const attach = (...flags) => scry(['--attach', program.pid, ...flags]);
  await program.get('/bb');
  const list = 'await require("timers/promises").setTimeout(1, [...orders.values()])';
  const csv = await attach('--eval', list, '--where', '$.id !== "a"', '--lens', 'csv');
  expect(csv.stdout.trim().split(/\r?\n/)).toEqual(['id', 'bb']);
  const single = await attach('--eval', '({ id: 7 })', '--where', '.id > 1', '--lens', 'jsonl');
  expect(single.stdout).toBe('{"id":7}\n');
  expect(await attach('--eval', '({ rows: [{ id: 7 }] })', '--limit', '1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('need a list of records, not this Object: try --at .rows'),
  });
  expect(await attach('--eval', 'served = 5')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('served can be assigned only while the program is paused'),
  });
  expect(await program.get('/c')).toBe('10 2');
});

test('the viewer follows, finds instances and hands back a pick while the program serves', async () => {
  const program = await startProgram(SHOPS.ESM);
  const session = view(program);
  await session.see('served: 0');
  await session.press('F', 'following');
  await program.get('/bb');
  await session.see('served: 1');
  await session.press(':.classes.Order\r', /Order: .*stops the program for about/);
  await session.press(KEY.right, 'hidden-bb');
  await session.press(':.modules["shop.mjs"].orders\r', '$.modules["shop.mjs"].orders');
  await session.leave(KEY.enter, '"id": "bb"');
  expect((await session.ended()).exitCode).toBe(0);
  expect(session.isRestored).toBe(true);
});

test('variables that no root leads to are found by a search that is asked for', async () => {
  const main = `let buried = 'treasure';
    new Promise((resolve) => (globalThis.release = resolve)).then(() => buried);
    setInterval(Date.now, 1000); console.log('ready');`;
  const session = view(await startProgram({ 'main.cjs': main }));
  await session.see('variables in the heap');
  await session.press(`jjj${KEY.right}`, 'buried: "treasure"');
});

test("an Express app's variables are found without a search of the heap", async () => {
  const main = `const app = require(${JSON.stringify(join(PACKAGES, 'express'))})();
    const hits = [7];
    app.get('/', (request, response) => response.json(hits));
    app.listen(0, '127.0.0.1', () => console.log('ready'));`;
  const program = await startProgram({ 'main.cjs': main });
  expect(await scry(['--attach', program.pid, '--eval', 'hits[0]'])).toMatchObject({
    stdout: '7\n',
    stderr: '',
  });
});

describe('variables inside a function, and a minified class', () => {
  const files = {
    'main.cjs': `const { Store } = require('./store.cjs');
      function plugin() {
        const cache = { entry: 'trea' + 'sure', store: new Store() };
        setInterval(() => cache, 1000);
      }
      plugin(); console.log('ready');`,
    'store.cjs': 'exports.Store = class e { size = 3; };',
  };

  test('are found by a script', async () => {
    const program = await startProgram(files);
    expect(await evaluateIn(program, 'instancesOf("Store")')).toEqual([{ size: 3 }]);
    expect(await scry(['--attach', program.pid, '--eval', 'cache.entry'])).toMatchObject({
      stdout: '"treasure"\n',
      stderr: expect.stringContaining('searching the heap'),
    });
  });

  test('are found in a function that is written on one line', async () => {
    const main = `function main() { const inner = { n: 42 }; setInterval(() => inner, 1000); }
main(); console.log('ready');`;
    const { pid } = await startProgram({ 'main.cjs': main });
    expect((await scry(['--attach', pid, '--eval', 'inner.n'])).stdout).toBe('42\n');
  });

  test('are found in the viewer, which says what a search has left out', async () => {
    const session = view(await startProgram(files));
    await session.see('variables inside functions');
    await session.press('/treasure\r', 'a row marked ▹ is searched once you have opened it');
    await session.press(`/inside functions\r${KEY.right}`, 'plugin()');
    await session.press('/treasure\r', 'entry: "treasure"');
    await session.press('ccache.store.size + 1\r', ': 4');
  });
});

test('a script gets that search with a warning, and only if it needs it', async () => {
  const main = `let buried = 'treasure'; class Unheld { kind = 'rare'; }
    globalThis.kept = new WeakMap([[process, new Unheld()]]);
    new Promise((resolve) => (globalThis.release = resolve)).then(() => buried);
    setInterval(Date.now, 1000); console.log('ready');`;
  const program = await startProgram({ 'main.cjs': main });
  expect(await evaluateIn(program, 'instancesOf("Unheld")')).toEqual([{ kind: 'rare' }]);
  const expression = '[buried, Object.keys($.classes)]';
  const { stdout, stderr } = await scry(['--attach', program.pid, '--eval', expression]);
  expect(JSON.parse(stdout)).toEqual(['treasure', ['Unheld']]);
  expect(stderr).toContain('searching the heap for the variables of 1 module');
});

test('variables behind a bound function need no search', async () => {
  const main = `let bound = 'found'; setInterval((() => bound).bind(null), 1000); console.log('ready');`;
  expect(await evaluateIn(await startProgram({ 'main.cjs': main }), 'bound')).toBe('found');
});

test('--heap takes a snapshot in the program', async () => {
  const program = await startProgram(SHOPS.CommonJS);
  const { stdout, stderr } = await scry(['--attach', program.pid, '--heap', '--print']);
  expect(JSON.parse(stdout).classes).toContainEqual(expect.objectContaining({ name: 'Server' }));
  expect(stderr).toMatch(/stops/);
});

describe('--probe', () => {
  test('adds a row at each pass, and keeps the newest 1,000', async () => {
    const main = `function step(n) {
      return n;
    }
    process.stdin.on('data', (count) => { for (let n = 1; n <= count; n++) step(n); });
    console.log('ready');`;
    const program = await startProgram({ 'main.js': main });
    const session = view(program, '--probe', 'main.js:2');
    await session.see('waiting for the program to reach');
    program.process.stdin.write('2');
    await session.see(/2 passes; objects are live, not copies\n.*\{n: 1\}\n.*\{n: 2\}/);
    program.process.stdin.write('1100');
    await session.see(/the newest 1,000 of 1,102 passes.*\n.*102: .*\{n: 101\}/);
  });

  const { code } = transformSync(TYPED_SHOP, {
    loader: 'ts',
    format: 'cjs',
    sourcemap: 'inline',
    sourcefile: '../src/shop.ts',
  });
  test.each([
    ['compiled', { 'dist/shop.js': code }, []],
    [
      'under tsx',
      { 'src/shop.ts': TYPED_SHOP },
      ['--import', join(PACKAGES, 'tsx/dist/loader.mjs')],
    ],
  ])('takes the lines of TypeScript, %s', async (_how, files, flags) => {
    const program = await startProgram(files, { flags });
    const probe = ['--probe', 'shop.ts:11', '--when', 'price > 10', '--eval', '[order.id, price]'];
    const command = startScry(['--attach', program.pid, ...probe, '--limit', '2']);
    await eventually(async () => {
      await program.get('/a');
      await program.get('/bb');
      return command.process.exitCode;
    }).toBe(0);
    expect((await command.ended).stdout.replace(/\s/g, '')).toBe('["bb",20]["bb",20]');
    const typeLine = await scry(['--attach', program.pid, '--probe', 'shop.ts:4']);
    expect(typeLine.stderr).toBe('scry: shop.ts:4: there is no code on this line\n');
  });

  test('waits for a file that loads later, and reports what cannot work', async () => {
    const main = `process.stdin.on('data', () => require('./late.js')(5)); console.log('ready');`;
    const late = 'module.exports = (n) => {\n  return n;\n};';
    const program = await startProgram({ 'main.js': main, 'late.js': late });
    const probe = (...flags) =>
      startScry(['--attach', program.pid, '--probe', ...flags], program.cwd);
    expect(await probe('typo.js:1').ended).toMatchObject({
      status: 1,
      stderr: 'scry: typo.js:1: the program has loaded no such file\n',
    });
    const waiting = await probe('late.js:2', '--when', 'm > 1').says('not loaded yet');
    program.process.stdin.write('go');
    await waiting.says('--when at late.js:2: ReferenceError: m is not defined');
    program.process.stdin.end();
    expect(await waiting.ended).toMatchObject({ status: 0, stdout: '' });
    expect((await program.ended).status).toBe(0);
  });
});

test('a config of the project needs trust, and then applies in the program', async () => {
  const program = await startProgram(SHOPS.CommonJS);
  const config = `require('fs').writeFileSync(__dirname + '/ran', String(process.pid)); module.exports = {};`;
  writeFileSync(join(program.cwd, 'scry.config.cjs'), config);
  const { stderr } = await scry(['--attach', program.pid, '--eval', '1'], program.cwd);
  expect(stderr).toContain('not trusted');
  expect(() => readFileSync(join(program.cwd, 'ran'))).toThrow('ENOENT');
  await evaluateIn(program, '1', '--config', 'scry.config.cjs');
  expect(readFileSync(join(program.cwd, 'ran'), 'utf8')).toBe(program.pid);
});

test('without an id, the processes are listed, and one can be chosen', async () => {
  const program = await startProgram(SHOPS.CommonJS);
  const listed = JSON.parse((await scry(['--attach'])).stdout);
  expect(listed).toContainEqual(
    expect.objectContaining({ pid: program.process.pid, folder: program.cwd }),
  );
  const session = runScry(['--attach'], { columns: 120 });
  await session.see('Enter attaches');
  // Enter waits until the status line shows that the cursor is on this test's own program.
  await session.press(`:.${program.pid}\r`, new RegExp(`\\$ › ${program.pid}\\b`));
  await session.press(KEY.enter, `shop.cjs (${program.pid})`);
});
