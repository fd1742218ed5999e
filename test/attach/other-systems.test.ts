// Examining a process without /proc, as on macOS. Here the `ps` and `lsof` of Linux stand in.
import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inspectorFlags } from '#attach/injector/inspector-flags.js';
import { LINUX } from '#attach/processes/linux.js';
import { PS_LSOF } from '#attach/processes/ps-lsof.js';
import { BIN, folderWith } from '../support/terminal.js';
import { Child, evaluateIn, eventually, scry, SHOPS, startProgram } from './support.js';

const hasTools = ['ps', 'lsof'].every((name) => !spawnSync(name, ['-h']).error);
const isLinux = process.platform === 'linux';
const IDLE = `process.stdin.resume(); console.log('ready');`;

const HIDE_PROC = `const fs = require('fs');
  for (const name of ['readFileSync', 'readdirSync', 'readlinkSync']) {
    const read = fs[name];
    fs[name] = (path, ...rest) => read(String(path).startsWith('/proc') ? '/no/such/file' : path, ...rest);
  }`;

/** `tools` are scripts that take the place of the system's programs. */
function scryWithoutProc(args, tools = {}) {
  const cwd = folderWith({ 'hide.cjs': HIDE_PROC, ...tools });
  for (const name of Object.keys(tools)) chmodSync(join(cwd, name), 0o755);
  const env = { PATH: `${cwd}:${process.env.PATH}` };
  return new Child(process.execPath, ['--require', './hide.cjs', BIN, ...args], { cwd, env }).ended;
}

describe.runIf(hasTools)('without /proc', () => {
  test.runIf(isLinux)('a process has the facts and ports that /proc gives', async () => {
    const env = { NODE_OPTIONS: '--no-warnings --title=shop', other_name: 'x' };
    const program = await startProgram(SHOPS.CommonJS, { env });
    const { pid } = program.process;
    expect(PS_LSOF.examine(pid)).toEqual({
      ...LINUX.examine(pid),
      nodeOptions: expect.any(String),
    });
    const own = (platform) => platform.listeningPorts(pid).filter(({ isOwn }) => isOwn);
    expect(own(PS_LSOF)).toEqual(own(LINUX));
    expect(PS_LSOF.candidates()).toContain(pid);
    expect(PS_LSOF.examine(2_000_000)).toBeUndefined();
  });

  test('NODE_OPTIONS and a folder beyond ASCII are read', async () => {
    const cwd = join(folderWith({ 'é ü/main.js': IDLE }), 'é ü');
    const env = { NODE_OPTIONS: '--no-warnings --inspect-port=0', other_name: 'x' };
    const program = await new Child(process.execPath, ['main.js'], { cwd, env }).says('ready');
    expect(PS_LSOF.examine(program.process.pid)).toMatchObject({
      nodeOptions: env.NODE_OPTIONS,
      folder: cwd,
    });
  });

  test('a program is attached to, and its port is closed again', async () => {
    const program = await startProgram(SHOPS.CommonJS);
    const { ports } = program;
    const result = await scryWithoutProc(['--attach', program.pid, '--eval', 'orders.size']);
    expect(result).toEqual({ status: 0, stdout: '1\n', stderr: '' });
    expect(program.ports).toEqual(ports);
  });

  const silentPs =
    '#!/bin/sh\ncase "$*" in *sigcatch*) exit 1;; esac\nPATH=/bin:/usr/bin exec ps "$@"';
  test.runIf(isLinux).each([
    ['does not catch SIGUSR1', {}],
    ['this system does not tell whether', { ps: silentPs }],
  ])('a Node that the signal would kill gets none: %s', async (reason, tools) => {
    const main = `process.on('SIGUSR1', Date.now).removeAllListeners('SIGUSR1'); ${IDLE}`;
    const program = await startProgram({ 'main.js': main });
    expect(await scryWithoutProc(['--attach', program.pid, '--print'], tools)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(reason),
    });
    program.process.stdin.end();
    expect((await program.ended).status).toBe(0);
  });
});

const hasIPv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');

// This address is on loopback, but scry takes it for a public one.
test.runIf(hasIPv6)(
  'an inspector on a specific address that the title hides is closed',
  async () => {
    const flags = ['--inspect-port=[::ffff:127.0.0.1]:0'];
    const program = await startProgram({ 'main.js': `process.title = 'shop'; ${IDLE}` }, { flags });
    expect(await scry(['--attach', program.pid, '--print'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/opened its inspector on ::ffff:7f00:1, .* closed it again/),
    });
    await eventually(() => program.ports).toEqual([]);
  },
);

test.runIf(isLinux && process.getuid() === 0)(
  'a Node that has changed its user is not called "not Node"',
  async () => {
    const become = 'process.setgid(65534); process.setuid(65534);';
    const program = await startProgram({ 'main.js': become + IDLE });
    // The injector is run by itself, as that user may be unable to read scry's files.
    const injector = JSON.stringify(join(BIN, '../../dist/injector.cjs'));
    const script = `const code = require('fs').readFileSync(${injector}, 'utf8'); ${become}
    process.argv = ['', '', '${program.pid}', '{}', 'proc'];
    new Function('require', '__filename', code)(require, ${injector});`;
    const { stdout } = await new Child(process.execPath, ['-e', script]).ended;
    expect(stdout).toMatch(/cannot be examined, so it gets no signal: .* setuid or setcap/);
  },
);

test.each([
  ['node app.js --permission admin', undefined],
  ['node --enable-source-maps dist/app.js --permission', undefined],
  ['node --title=x server --disable-sigusr1', undefined],
  ['node -e run("--permission") -- --permission', undefined],
  ['node -r ./setup.js --permission app.js', '--permission'],
  ['node --title shop --permission app.js', '--permission'],
  ['node -e a/b --permission', '--permission'],
])('in "%s" the flag that keeps scry out is %s', (command, flag) => {
  expect(inspectorFlags({ args: command.split(' '), nodeOptions: '' }).blockingFlag).toBe(flag);
});

test("a program's own --permission does not keep scry out", async () => {
  const args = ['--inspect-port=0', 'main.js', '--permission', 'admin'];
  const program = new Child(process.execPath, args, { cwd: folderWith({ 'main.js': IDLE }) });
  expect(await evaluateIn(await program.says('ready'), 'process.argv.at(-1)')).toBe('admin');
});
