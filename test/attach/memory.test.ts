import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cgroupRoom } from '#attach/memory/cgroup.js';
import { memoryShortage, SEARCH, SNAPSHOT } from '#attach/memory/costs.js';
import { heapLimit } from '#attach/memory/heap-limit.js';
import { OLDEST_AND_NEWEST } from '../support/runtimes.js';
import { folderWith, KEY, runScry } from '../support/terminal.js';
import { evaluateIn, scry, startProgram, startScry } from './support.js';

const MB = 2 ** 20;

test.each([
  ['--max-old-space-size=128', 320, 128],
  ['--max-old-space-size=64 --max_old_space_size=128', 176, 128],
  ['', 4288, 4096],
  ['', 500, 450],
  ['--max-semi-space-size=100', 1324, 1024],
  // The program has changed NODE_OPTIONS for its children.
  ['--max-old-space-size=8192', 4288, 4096],
])('with "%s" and a reported limit of %d, the heap can hold %d', (flags, reported, limit) => {
  expect(heapLimit({ usedBytes: 0, sizeLimit: reported * MB, flags })).toBe(limit * MB);
});

test.each([
  ['no cgroup', {}, Infinity],
  [
    'version 2, where a parent has the limit and cached files are free',
    {
      'proc/self/cgroup': '0::/pod/app\n',
      'sys/fs/cgroup/pod/app/memory.max': 'max\n',
      'sys/fs/cgroup/pod/memory.max': '1000\n',
      'sys/fs/cgroup/pod/memory.current': '900\n',
      'sys/fs/cgroup/pod/memory.stat': 'file 99\ninactive_file 30\nactive_file 20\n',
    },
    150,
  ],
  [
    "version 1, where a container's group is at the top",
    {
      'proc/self/cgroup': '5:cpu:/other\n4:memory:/docker/abc\n0::/\n',
      'sys/fs/cgroup/memory/memory.limit_in_bytes': '1000\n',
      'sys/fs/cgroup/memory/memory.usage_in_bytes': '700\n',
      'sys/fs/cgroup/memory/memory.stat': 'inactive_file 1\ntotal_inactive_file 100\n',
    },
    400,
  ],
  [
    "the process's own group",
    { 'proc/self/cgroup': '0::/app\n', 'sys/fs/cgroup/app/memory.max': '70\n' },
    70,
  ],
])('the room under %s', (_what, files, room) => {
  expect(cgroupRoom(folderWith(files))).toBe(room);
});

test('the limit that is too near is named', () => {
  const heap = { usedBytes: 100e6, sizeLimit: 4288 * MB, flags: '' };
  const roomy = { heap, cgroup: Infinity, machine: 4e9 };
  expect(memoryShortage(SNAPSHOT, roomy)).toBeUndefined();
  expect(memoryShortage(SNAPSHOT, { ...roomy, machine: 3e9 })).toBe(
    'a heap snapshot could end the program: it may need 3.5 GB, and the machine has 3.0 GB left',
  );
  expect(memoryShortage(SEARCH, { ...roomy, cgroup: 150e6 })).toMatch(
    /200 MB, and its cgroup has 150 MB/,
  );
});

describe('a program near its heap limit', () => {
  const crowded = (node = process.execPath, megabytes = 104) =>
    startProgram(
      {
        'main.cjs': `class Row {} const rows = [new Row(), new Row()], ballast = [];
          while (ballast.length < ${megabytes}) ballast.push(new Array(2 ** 17).fill(0));
          (function plugin() { 
            const inner = 7; setInterval(() => inner, 1e6);
          })();
          setInterval(() => [rows, ballast, Row], 1e6); console.log('ready');`,
      },
      { node, flags: ['--max-old-space-size=128'] },
    );

  test.each(OLDEST_AND_NEWEST)('in Node %s is searched only with --yes', async (_, node) => {
    const program = await crowded(node);
    const refused = {
      status: 1,
      stderr: expect.stringMatching(/could end the program: .* the heap has .* use --yes/),
    };
    const count = 'instancesOf("Row").length';
    expect(await evaluateIn(program, count, '--yes')).toBe(2);
    expect(await scry(['--attach', program.pid, '--eval', count])).toMatchObject(refused);
    const { stderr } = await scry(['--attach', program.pid, '--eval', 'inner']);
    expect(stderr).toContain('left out, as finding them stops the program for about');
  });

  test('asks in the viewer', async () => {
    const session = runScry(['--attach', (await crowded()).pid], { columns: 160 });
    await session.opened();
    await session.press(':.classes.Row\r', /Row: .*stops the program for about/);
    await session.press(KEY.right, 'again searches anyway, but a search of the heap could end');
    await session.press(KEY.right, /1: Row/);
  });

  test('is not even attached to if scry would not fit', async () => {
    const program = await crowded(process.execPath, 120);
    expect(await scry(['--attach', program.pid, '--print'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`attaching could end process ${program.pid}`),
    });
    expect(program.ports).toEqual([]);
  });
});

describe('a snapshot', () => {
  const onFullMachine = () =>
    startProgram({
      'main.cjs': `require('os').freemem = () => 5e6; require('os').totalmem = () => 5e6;
        setInterval(Date.now, 1e6); console.log('ready');`,
    });

  test('that may not fit is refused in a script without --yes', async () => {
    const args = ['--attach', (await onFullMachine()).pid, '--heap', '--print'];
    expect(await scry(args)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^scry: a heap snapshot could end .* use --yes\n$/),
    });
    expect(JSON.parse((await scry([...args, '--yes'])).stdout).totalSize).toBeGreaterThan(1e6);
  });

  test('that may not fit is taken in the viewer when the user agrees', async () => {
    const session = runScry(['--attach', (await onFullMachine()).pid, '--heap']);
    await session.see(/the machine has .* left\n.*takes it anyway/);
    await session.press(`G${KEY.right}`, 'by retained size');
    await session.press('/Timeout\r', /Timeout.*\n.*Timeout/);
  });

  test('leaves no file if the program is killed while it is written', async () => {
    const main = `const v8 = require('v8'), write = v8.writeHeapSnapshot;
      v8.writeHeapSnapshot = (path) => { write(path); process.kill(process.pid, 'SIGKILL'); };
      setInterval(Date.now, 1e6); console.log('ready');`;
    const TMPDIR = folderWith();
    const program = await startProgram({ 'main.cjs': main }, { env: { TMPDIR } });
    const command = startScry(['--attach', program.pid, '--heap', '--print']);
    expect([(await program.ended).status, (await command.ended).status]).toEqual(['SIGKILL', 1]);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test('is taken where a descriptor has no path', async () => {
    const main = `const fs = require('fs'), exists = fs.existsSync;
      fs.existsSync = (path) => !String(path).startsWith('/dev/fd') && exists(path);
      require('v8').writeHeapSnapshot = undefined;
      setInterval(Date.now, 1e6); console.log('ready');`;
    const { pid } = await startProgram({ 'main.cjs': main });
    const { stdout } = await scry(['--attach', pid, '--heap', '--print']);
    expect(JSON.parse(stdout).totalSize).toBeGreaterThan(1e6);
  });
});

test('--yes needs --attach', async () => {
  expect(await scry(['--yes'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--yes needs --attach'),
  });
});
