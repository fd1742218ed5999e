import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import { BIN, KEY, PACKAGES, projectWith, runNode, runScry, Session } from '../support/terminal.js';
import { Child, eventually, SHOPS, startProgram } from './support.js';

const LIBRARY = {
  'node_modules/each/index.js': `exports.each = function (items, visit) {
  for (const item of items) {
    visit(item);
  }
};`,
};

const ORDER = `import scry from 'scry';
import { each } from 'each';
function double(n) {
  const twice = n * 2;
  return twice;
}
async function fetchRate() {
  await new Promise((done) => setTimeout(done, 1));
  try { JSON.parse('{'); } catch {}
  return 3;
}
async function main() {
  const order = { total: 1, lines: [1, 2] };
  scry.here();
  order.total = double(order.total); order.total += 1;
  console.log('total', order.total);
  const rate = double(await fetchRate());
  each(order.lines, (line) => {
    order.total += line * rate;
  });
  for (let n = 0; n < 5000; n++) order.total++;
  return order.total;
}
const result = await main();
console.log('result', result);`;

/** Presses keys, and waits for the pause at a line. */
const stepTo = (session, keys, line) => session.press(keys, new RegExp(`^→ +${line} `, 'm'));

async function walk(session, steps) {
  for (const [keys, line] of steps) await stepTo(session, keys, line);
}

function start(source, { node = process.execPath, args = [], ...options } = {}) {
  const cwd = projectWith({ 'main.mjs': source, ...LIBRARY });
  return new Session(node, [...args, 'main.mjs'], { cwd, ...options });
}

/** Whether the text is drawn in bold, as changed rows are. */
function isLit(session, text) {
  const y = session.lines.findIndex((line) => line.includes(text));
  const x = session.lines[y].indexOf(text) + text.length - 1;
  return session.emulator.buffer.active.getLine(y).getCell(x).isBold() !== 0;
}

describe.each(NODES)('in Node %s', (_version, node) => {
  test('steps go by lines, across await and past libraries, and the viewer stays up', async () => {
    const session = start(ORDER, { node });
    await stepTo(session, '', 14);
    await walk(session, [
      [';', 15],
      ['i', 4],
      ['O', 15],
      ['\x1b[21~', 16],
      [';', 17],
      ['\x1b[23~', 8],
      ['\x1b[23;2~', 17],
      [';', 18],
      ['i', 19],
      ['O', 21],
      [';', 22],
    ]);
    expect(session.text).toMatch(/scry +main\.mjs:22[^]*── output ─+\ntotal 3/);
    expect(session.raw.split('\x1b[?1049h')).toHaveLength(2);
    await session.leave('q', 'total 3\nresult 5021');
    expect(await session.ended()).toMatchObject({ exitCode: 0 });
  });

  test('Esc pauses a step that never returns, and q lets one go on', async () => {
    const session = start(
      `import scry from 'scry';
      const state = { isDone: false, turns: 0 };
      function spin() { while (!state.isDone) state.turns++; }
      scry.here();
      spin();
      await new Promise(() => setInterval(() => {
        if (state.isDone) process.exit(7);
      }, 300));`,
      { node },
    );
    await stepTo(session, '', 4);
    await stepTo(session, ';', 5);
    await session.press(';', 'Running…');
    await session.press('\x1a', 'Cannot suspend during a step');
    await stepTo(session, KEY.escape, 3);
    await session.press('cstate.isDone = true\r', 'true');
    expect(session.text).toContain('q resume');
    await stepTo(session, 'O', 6);
    await session.press('cstate.isDone = false\r', '= false');
    await session.press(';', 'Running…');
    await stepTo(session, KEY.ctrlC, 7);
    await session.press('cstate.isDone = true\r', '= true');
    await session.leave(';');
    expect(await session.ended()).toMatchObject({ exitCode: 7 });
    expect(session.isRestored).toBe(true);
  });
});

test('a step keeps the cursor and the open rows, and marks what has changed', async () => {
  const session = start(ORDER);
  await stepTo(session, '', 14);
  await session.press(':.locals.order.lines[1]\r', '$.locals.order.lines[1]');
  await walk(session, [
    [';', 15],
    [';', 16],
  ]);
  expect([isLit(session, 'total: 3'), isLit(session, '1: 2')]).toEqual([true, false]);
  await stepTo(session, ';', 17);
  expect(isLit(session, 'total: 3')).toBe(false);
  await stepTo(session, 'i', 8);
  expect(await stepTo(session, 'O', 17)).toContain('$.locals.order.lines[1]');
});

test('keys typed ahead wait for their pause, and a count repeats a step', async () => {
  const session = start(ORDER);
  await stepTo(session, '', 14);
  await session.press(';3;crate\r', 'rate: 6\n      ▾ locals');
  await stepTo(session, '', 18);
});

test('b runs to a line: by its number, from a row of source, or by asking', async () => {
  const session = start(ORDER);
  await stepTo(session, '', 14);
  await session.press('2b', 'There is no code on main.mjs:2');
  await stepTo(session, '10b', 10);
  await session.press(':.source.below.19\r', '19: ');
  await stepTo(session, 'b', 19);
  await session.press(':.locals\rb', 'Run to line');
  await stepTo(session, '25\r', 25);
  await session.leave(';', 'result 5021');
});

test('on a wide screen the code is beside the variables', async () => {
  const session = start(ORDER, { columns: 160, rows: 40 });
  await session.see(/locals.*│.*\n[^]*│ → 14 +scry\.here/);
});

test('a pick needs a scry.here() that is waiting for it', async () => {
  const session = start(`import scry from 'scry';
    for (const n of [1, 2]) {
      const pick = scry.here();
      console.log('picked', pick);
    }`);
  await stepTo(session, '', 3);
  await stepTo(session, ';', 4);
  await session.press(KEY.enter, 'nothing takes a pick');
  await session.press('5;', /n: 2[^]*→ 3/);
  await session.press(':.locals.n\r', '$.locals.n');
  await session.leave(KEY.enter, 'picked undefined\npicked 2');
});

test('leaving during a step lets a busy program go on at full speed', async () => {
  const session = start(`import scry from 'scry';
    function add(sum) {
      scry.here();
      for (let n = 0; n < 1e8; n++) sum += 1;
      return sum;
    }
    console.log('sum', add(0));`);
  await stepTo(session, '', 3);
  await stepTo(session, ';', 4);
  await session.press(';', 'Running…');
  await session.leave('q', 'sum 100000000');
});

test('a step off the end of a test lets the run finish', async () => {
  const session = start(`import scry from 'scry';
    import { test } from 'node:test';
    test('sums', () => {
      scry.here();
    });`);
  await stepTo(session, '', 4);
  await session.leave('O', 'pass 1');
});

test('a step into an import passes the getter that the compiler wrote for it', async () => {
  const cwd = projectWith({
    'lib.ts': 'export const twice = (n: number) => {\n  return n * 2;\n};',
    'main.ts': `import scry from 'scry';\nimport { twice } from './lib';\nscry.here();\ntwice(2);`,
  });
  const session = runNode(['--import', join(PACKAGES, 'tsx/dist/loader.mjs'), 'main.ts'], { cwd });
  await stepTo(session, '', 3);
  await stepTo(session, ';', 4);
  await session.press('i', /lib\.ts:2[^]*n: 2/);
});

test('a scry() call during a step gets the viewer', async () => {
  const session = start(`import scry from 'scry';
    scry.here();
    console.log('got', await scry({ inner: 5 }));`);
  await stepTo(session, '', 2);
  await stepTo(session, ';', 3);
  await session.press(';', /^ +inner: 5$/m);
  await session.leave(KEY.enter, 'got { inner: 5 }');
});

test('without a pause the keys say what they need', async () => {
  const session = runScry(['a.json'], { cwd: projectWith({ 'a.json': '[1]' }) });
  await session.opened();
  await session.press(';', 'Stepping needs a pause');
});

describe('under --run', () => {
  const source = ORDER.replace('scry.here();', 'debugger;');

  test('a step passes throws and probes, and stops at a break', async () => {
    const flags = ['--break', 'main.mjs:19', '--probe', 'main.mjs:4', '--run'];
    const session = start(source, { args: [BIN, ...flags] });
    await stepTo(session, '', 14);
    await walk(session, [
      [';', 15],
      [';', 16],
      [';', 17],
      [';', 18],
      [';', 19],
    ]);
    await session.press('q', 'line: 2');
  });

  test('a step over an await is not stopped by a watched line that other code passes', async () => {
    const waiting = `function other(n) {
      return n + 1;
    }
    debugger;
    await new Promise((done) => setTimeout(() => done(other(5)), 1));
    console.log('woken');`;
    const session = start(waiting, {
      args: [BIN, '--break', 'main.mjs:2', '--when', 'n > 9', '--run'],
    });
    await stepTo(session, '', 4);
    await stepTo(session, ';', 5);
    await stepTo(session, ';', 6);
  });

  test('a step stays with its own call while others pass the break', async () => {
    const calls = `async function handle(id) {
      const twice = id * 2;
      await new Promise((done) => setTimeout(done, 50 - id * 20));
      return twice + 1;
    }
    handle(1); setImmediate(handle, 2);`;
    const session = start(calls, { args: [BIN, '--break', 'main.mjs:2', '--run'] });
    await stepTo(session, '', 2);
    await stepTo(session, ';', 3);
    expect(await stepTo(session, ';', 4)).toMatch(/id: 1[^]*1 other call passed/);
  });

  test('a step out of an async function stops at a debugger statement or a break on its way', async () => {
    const nested = `async function main() {
      debugger;
      function inner() {
        debugger;
      }
      await inner();
      await 0;
      console.log('end');
    }
    await main();`;
    const session = start(nested, { args: [BIN, '--break', 'main.mjs:8', '--run'] });
    await stepTo(session, '', 2);
    await stepTo(session, 'O', 4);
    await stepTo(session, 'O', 7);
    await stepTo(session, 'O', 8);
  });

  test('b passes a throw, and --eval is evaluated at each step', async () => {
    const session = start(source, { args: [BIN, '--eval', 'order.total * 100', '--run'] });
    await session.see(/100[^]*→ 14/);
    await session.press('18b', /300[^]*→ 18/);
    await session.press('25b', 'order is not defined');
  });

  test('minified code without a map is named once, and not at each step', async () => {
    const wide = `const text = '${'a'.repeat(400)}'; ((a,b) => a)(1);`;
    const session = start(`debugger; ${wide}\nvoid ${wide.slice(13)}`, { args: [BIN, '--run'] });
    await session.see('is minified, and has no source map');
    expect(await stepTo(session, ';', 2)).not.toContain('minified');
  });

  test('an uncaught error cannot be stepped from', async () => {
    const session = start('const a = 1;\nnull.x;', { args: [BIN, '--run'] });
    await stepTo(session, '', 2);
    await session.press(';', 'cannot step');
  });

  test("a minified bundle steps by its source's lines, past the libraries in it", async () => {
    const cwd = projectWith({ 'main.mjs': source.replace(/.*/, ''), ...LIBRARY });
    const options = { bundle: true, minify: true, sourcemap: true, format: 'esm' } as const;
    buildSync({ entryPoints: [join(cwd, 'main.mjs')], outfile: join(cwd, 'out.mjs'), ...options });
    expect(readFileSync(join(cwd, 'out.mjs'), 'utf8').split('\n')).toHaveLength(3);
    const session = runNode([BIN, '--run', 'out.mjs'], { cwd });
    await stepTo(session, '', 14);
    await stepTo(session, ';', 15);
    await stepTo(session, ';', 16);
    await stepTo(session, '18b', 18);
    await stepTo(session, 'i', 19);
    await stepTo(session, 'O', 21);
  });
});

test('under --attach, Ctrl+Z is refused, and killing the viewer in a step frees the program', async () => {
  const program = await startProgram(SHOPS.ESM);
  const flags = ['--attach', program.pid, '--break', 'shop.mjs:6'];
  const session = runScry(flags, { cwd: program.cwd });
  await session.see('waiting for the program');
  const answer = program.get('/abc');
  await stepTo(session, '', 6);
  await session.press(KEY.ctrlZ, 'would stay paused');
  await stepTo(session, ';', 7);
  await session.press('i', 'rate.mjs:1');
  await session.press('OO', 'Running…');
  expect(await answer).toBe('30 1');
  await session.press(KEY.escape, 'Waiting for the program');
  session.child.kill('SIGKILL');
  expect(await program.get('/a')).toBe('10 2');
});

test('a busy program whose viewer is killed in a step goes on at full speed', async () => {
  const program = await startProgram({
    'batch.cjs': `const { existsSync, writeSync } = require('fs');
      function work() {
        let sum = 0;
        while (!existsSync('go')); for (let n = 0; n < 1e8; n++) sum += 1;
        return sum;
      }
      writeSync(1, 'ready');
      while (!globalThis.isSeen) {
        globalThis.turns = 1;
      }
      console.log(work());`,
  });
  const session = runScry(['--attach', program.pid, '--break', 'batch.cjs:9'], {
    cwd: program.cwd,
  });
  await stepTo(session, '', 9);
  await session.press('cglobalThis.isSeen = true\r', 'true: true');
  await stepTo(session, '4b', 4);
  await session.press(';', 'Running…');
  session.child.kill('SIGKILL');
  writeFileSync(join(program.cwd, 'go'), '');
  expect((await program.ended).stdout).toContain('100000000');
});

test('under --listen, a program steps to its end', async () => {
  const cwd = projectWith({ 'main.mjs': ORDER, ...LIBRARY });
  const session = runScry(['--listen'], { cwd });
  await session.see(/listening|waiting/i);
  const program = new Child(process.execPath, ['main.mjs'], { cwd });
  await stepTo(session, '', 14);
  await session.press('3;', /── output ─+\ntotal 3/);
  await session.leave('O;;');
  await eventually(() => program.stdout).toBe('total 3\nresult 5021\n');
  expect((await program.ended).status).toBe(0);
});

test('a program that is found in an endless loop can be stepped out of it', async () => {
  const program = await startProgram({
    'loop.cjs': `const state = { isDone: false };
      function spin() {
        while (!state.isDone) {
          state.turns = 1;
        }
      }
      require('fs').writeSync(1, 'ready');
      spin();
      console.log('left the loop');`,
  });
  const session = runScry(['--attach', program.pid], { cwd: program.cwd });
  await session.see('stuck');
  await session.press('cstate.isDone = true\r', 'true: true');
  await stepTo(session, 'O', 9);
  await session.leave('q');
  await program.says('left the loop');
});
