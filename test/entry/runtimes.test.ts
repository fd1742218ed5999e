import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OTHER_RUNTIMES } from '../support/runtimes.js';
import { BIN, KEY, PACKAGES, projectWith, Session } from '../support/terminal.js';

const FILES = {
  'package.json': '{ "dependencies": { "scry": "*" } }',
  'tsconfig.json': '{ "compilerOptions": { "module": "node16", "target": "es2022" } }',
  'scry.config.ts': `import { defineConfig } from 'scry';
    const shout = (value: unknown) => String(value).toUpperCase();
    export default defineConfig({ lenses: [{ name: 'Shout', render: shout }] });`,
  'main.ts': `import { scry } from 'scry';
    const value: object = { word: 'quiet', list: [1, 2] };
    void scry(value).then((picked) => {
      console.log('awaited', picked);
      console.log('blocked', scry.sync(['second'], { at: '[0]' }));
    });`,
  'logs.ts': `import { scry } from 'scry';
    const log = () => console.log('logged', 'meanwhile');
    void scry([1], { commands: [{ key: 'x', description: 'log', run: () => (log(), 'ran') }] });`,
};

const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
const start = ({ binary, run }, args, files = {}) =>
  new Session(binary, [...run, ...args], { cwd: projectWith({ ...FILES, ...files }), env });

const LOADERS = [
  { name: 'tsx', binary: process.execPath, run: [join(PACKAGES, 'tsx/dist/cli.mjs')] },
  {
    name: 'ts-node',
    binary: process.execPath,
    run: [join(PACKAGES, 'ts-node/dist/bin.js'), '--transpile-only'],
  },
];

describe.each([...LOADERS, ...OTHER_RUNTIMES])('$name', (runtime) => {
  test('runs both forms, with the config, and ends by itself', async () => {
    const session = start(runtime, ['main.ts']);
    await session.see('word: "quiet"');
    await session.press('j ', 'QUIET');
    await session.press(KEY.enter, '0: "second"');
    await session.leave(KEY.enter, /awaited quiet\nblocked second/);
    expect((await session.ended()).exitCode).toBe(0);
    expect(session.isRestored).toBe(true);
  });

  test('follows a resize', async () => {
    const session = start(runtime, ['main.ts']);
    await session.see('word: "quiet"');
    session.resize(120, 30);
    await session.see(() => session.lines[28].length > 110);
    expect(session.lines[28]).toMatch(/^ \$ +Object$/);
  });

  test('holds what the program logs', async () => {
    const session = start(runtime, ['logs.ts']);
    await session.opened();
    await session.press('x', '"ran"');
    expect(session.raw).not.toContain('logged meanwhile');
    await session.leave('q', 'logged meanwhile');
  });
});

describe.each(OTHER_RUNTIMES)('the command in $name', (runtime) => {
  test('indexes and searches a large file', async () => {
    const records = Array.from({ length: 400_000 }, (_, id) => ({ id, name: `record ${id}` }));
    const files = { 'large.json': JSON.stringify(records) };
    const session = start(runtime, [BIN, '--no-config', 'large.json'], files);
    await session.see('(400,000)');
    await session.press(`/record 399999${KEY.enter}`, '$[399999].name');
    await session.leave(KEY.enter, '"record 399999"');
    expect((await session.ended()).exitCode).toBe(0);
  });

  test('says that the console needs Node', async () => {
    const session = start(runtime, [BIN, '--no-config']);
    expect((await session.ended()).exitCode).toBe(2);
    expect(session.text).toContain('the console needs Node');
  });

  test('reads a pipe', async () => {
    const command = [runtime.binary, ...runtime.run, BIN, '--no-config', '--format', 'yaml'];
    const args = ['-c', 'echo "a: piped" | "$@"', 'sh', ...command];
    const session = new Session('sh', args, { env });
    await session.see('a: "piped"');
    await session.leave('q');
    expect((await session.ended()).exitCode).toBe(0);
  });
});
