import { once } from 'node:events';
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inspectorFlags } from '#attach/injector/inspector-flags.js';
import { OLDEST_AND_NEWEST } from '../support/runtimes.js';
import { folderWith, runScry } from '../support/terminal.js';
import { Child, evaluateIn, eventually, scry, SHOPS, startProgram, startScry } from './support.js';

/** With a listener of its own it never opens the inspector, and tells of any signal. */
const TELLTALE = {
  'main.js': `process.on('SIGUSR1', () => console.log('signalled'));
    process.stdin.resume(); console.log('ready');`,
};

async function expectRefusal(pid, reason) {
  const { status, stdout, stderr } = await scry(['--attach', pid, '--print']);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(reason);
}

async function expectUntouched(child) {
  child.process.stdin.end();
  expect(await child.ended).toMatchObject({ status: 0, stdout: 'ready\n' });
}

describe('no signal goes to', () => {
  test('a program that is not Node, whatever its name and handlers', async () => {
    const cwd = folderWith();
    copyFileSync('/bin/sh', join(cwd, 'node'));
    const script = 'trap "echo signalled" USR1; echo ready; read line; exit 0';
    const impostor = await new Child('./node', ['-c', script], { cwd }).says('ready');
    await expectRefusal(impostor.pid, `process ${impostor.pid} is not Node`);
    await expectUntouched(impostor);
  });

  test.runIf(process.getuid() === 0)("another user's process", async () => {
    const options = { cwd: '/', uid: 65534 };
    const other = await new Child('sh', ['-c', 'echo ready; cat'], options).says('ready');
    await expectRefusal(other.pid, 'belongs to another user');
    await expectUntouched(other);
  });

  test('an id that no process can have', async () => {
    await expectRefusal('2000000000', 'there is no process 2000000000');
    for (const id of ['0', '1.5', 'x']) expect((await scry([`--attach=${id}`])).status).toBe(2);
  });

  test('a Node that it would kill', async () => {
    const main = `${TELLTALE['main.js']} process.removeAllListeners('SIGUSR1');`;
    const program = await startProgram({ 'main.js': main });
    await expectRefusal(program.pid, 'does not catch SIGUSR1');
    await expectUntouched(program);
  });

  test('a Node that is stopped', async () => {
    const program = await startProgram(TELLTALE);
    program.process.kill('SIGSTOP');
    await expectRefusal(program.pid, 'is stopped');
    program.process.kill('SIGCONT');
    await expectUntouched(program);
  });

  test('a Node whose inspector would be public', async () => {
    const program = await startProgram(TELLTALE, {
      env: { NODE_OPTIONS: '--inspect-port=0.0.0.0:0' },
    });
    await expectRefusal(program.pid, 'would open its inspector on 0.0.0.0');
    await expectUntouched(program);
  });
});

test.each([
  ['--inspect-port 0.0.0.0:1', { publicHost: '0.0.0.0', port: 1 }],
  ['--debug_port=[::]:0', { publicHost: '::', port: 0 }],
  ['--inspect=myhost', { publicHost: 'myhost', port: 9229, isOpenFromStart: true }],
  ['--inspect-port=[::1]:5 --inspect-port=6', { publicHost: undefined, port: 6 }],
  ['--inspect app.js', { publicHost: undefined, isOpenFromStart: true }],
  ['--inspect-port=0', { isOpenFromStart: false }],
  ['--env-file=.env', { publicHost: '0.0.0.0' }],
  ['--disable-sigusr1', { blockingFlag: '--disable-sigusr1' }],
  ['--permission', { blockingFlag: '--permission' }],
  ['app.js --permissions', { blockingFlag: undefined }],
])('the flags %s are understood', (flags, expected) => {
  const folder = folderWith({ '.env': 'NODE_OPTIONS="--inspect-port=0.0.0.0"' });
  expect(inspectorFlags({ args: flags.split(' '), nodeOptions: '', folder })).toMatchObject(
    expected,
  );
});

test("the inspector's port, if another process has it, is not connected to", async () => {
  let connections = 0;
  const squatter = createServer(() => connections++).listen(0, '127.0.0.1');
  await once(squatter, 'listening');
  onTestFinished(() => void squatter.close());
  const { port } = squatter.address();
  const program = await startProgram(SHOPS.CommonJS, { flags: [`--inspect-port=${port}`] });
  await expectRefusal(program.pid, `another process has port ${port}`);
  expect(connections).toBe(0);
});

test('a listener of its own for the signal is named as the cause', async () => {
  await expectRefusal((await startProgram(TELLTALE)).pid, 'a SIGUSR1 listener of its own');
});

test("the user's own inspector stays open", async () => {
  const program = await startProgram(SHOPS.CommonJS, { flags: ['--inspect=127.0.0.1:0'] });
  const { ports } = program;
  expect(await evaluateIn(program, 'served')).toBe(0);
  expect([ports.length, program.ports]).toEqual([2, ports]);
});

test('a port that opens after the command was killed is still closed', async () => {
  const main = `require('child_process').execSync('mkfifo gate');
    console.log('ready'); require('child_process').execSync('cat gate'); setInterval(Date.now, 1000);`;
  const program = await startProgram({ 'main.js': main });
  const session = runScry(['--attach', program.pid]);
  await session.see('waiting for process');
  session.child.kill('SIGKILL');
  await session.ended();
  writeFileSync(join(program.cwd, 'gate'), '');
  await program.says('Debugger attached');
  await eventually(() => program.ports).toEqual([]);
});

test.each(OLDEST_AND_NEWEST)(
  'in Node %s, a program in Atomics.wait is told of and left alone',
  async (_name, node) => {
    const main = `Error.prepareStackTrace = () => ''; const nap = Atomics.wait; console.log('ready');
    nap(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
    const program = await startProgram({ 'main.js': main }, { node });
    await expectRefusal(program.pid, 'main.js:2');
    await eventually(() => program.ports).toEqual([]);
    program.process.kill('SIGTERM');
    expect((await program.ended).status).toBe('SIGTERM');
  },
);

describe('after kill -9 of the viewer', () => {
  const descriptors = ({ pid }) => readdirSync(`/proc/${pid}/fd`).length;

  test('a paused program goes on, with no breakpoint, port or global left', async () => {
    const program = await startProgram(SHOPS.CommonJS);
    const { ports } = program;
    const globals = 'Reflect.ownKeys(globalThis).map(String).filter((name) => /scry/i.test(name))';
    const session = runScry(['--attach', program.pid, '--break', 'shop.cjs:9']);
    await session.see('waiting for the program');
    const answer = program.get('/a');
    await session.see('price: 10');
    session.type('cconsole.log("looping"); while (true) {}\r');
    await program.says('looping');
    session.child.kill('SIGKILL');
    expect([await answer, await program.get('/a')]).toEqual(['10 1', '10 2']);
    expect(program.ports).toEqual(ports);
    expect(await evaluateIn(program, globals)).toEqual([]);
  });

  test('what was looked at can be collected, and no descriptor stays open', async () => {
    const main = `let held = { big: true }; const weak = new WeakRef(held);
      function pass(item) {
        return item;
      }
      const orders = {
        p: () => pass(held), d: () => void (held = undefined),
        g: () => { gc(); console.log(weak.deref() ? 'held' : 'collected'); },
      };
      process.stdin.on('data', (keys) => { for (const key of String(keys)) orders[key](); });
      console.log('ready');`;
    const program = await startProgram({ 'main.js': main }, { flags: ['--expose-gc'] });
    const order = (keys) => program.process.stdin.write(keys);
    await evaluateIn(program, 'held');
    const session = runScry(['--attach', program.pid, '--probe', 'main.js:3']);
    await session.see('waiting for the program');
    const whileAttached = descriptors(program);
    order('ppdg');
    await session.see('2 passes');
    await program.says('held');
    session.child.kill('SIGKILL');
    await eventually(() => order('g') && program.stdout).toContain('collected');
    await eventually(() => descriptors(program)).toBeLessThan(whileAttached);
  });

  test('an endless --eval ends', async () => {
    const program = await startProgram(SHOPS.CommonJS);
    const command = startScry([
      '--attach',
      program.pid,
      '--eval',
      'console.log("looping"); for (;;);',
    ]);
    await program.says('looping');
    command.process.kill('SIGKILL');
    expect(await program.get('/a')).toBe('10 1');
  });
});

test('the program ends when it would, and the viewer says so', async () => {
  const main = `process.exitCode = 3; process.stdin.resume(); console.log('ready');`;
  const program = await startProgram({ 'main.js': main });
  const session = runScry(['--attach', program.pid]);
  await session.opened();
  await session.press('F', 'following');
  program.process.stdin.end();
  expect((await program.ended).status).toBe(3);
  await session.ended();
  expect(session.text).toContain(`process ${program.pid} has ended`);
  expect(session.isRestored).toBe(true);
});

test('a broken config, lens or expression does not reach the program', async () => {
  const program = await startProgram(SHOPS.CommonJS);
  const cwd = folderWith({ 'bad.cjs': 'throw new Error("broken config")' });
  const failures = [
    [['--config', 'bad.cjs'], 'broken config'],
    [['--eval', 'await Promise.reject(new Error("refused"))'], 'refused'],
    [['--lens', 'nonesuch'], 'nonesuch'],
  ];
  for (const [flags, cause] of failures) {
    const { status, stderr } = await scry(['--attach', program.pid, ...flags], cwd);
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(cause)]);
  }
  expect(await program.get('/a')).toBe('10 1');
});
