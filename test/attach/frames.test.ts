import { describe, expect, test } from 'vitest';
import { OLDEST_AND_NEWEST } from '../support/runtimes.js';
import { folderWith } from '../support/terminal.js';
import { scry, SHOPS, startProgram, startScry } from './support.js';

const CART = `class Cart {
  rate = 2;
  async later() { await (async () => { await 0; debugger; return this.rate; })(); }
  timed() { setTimeout(async () => { debugger; }); }
  unused() { [1].map((item) => { debugger; return item; }); }
}
new Cart()[process.argv[2]]();`;

const SUM = `const total = 'of the module';
function add({ a, b = 2 }) {
  const total = a + b;
  return total;
}
for (const a of [1, 2, 3]) add({ a }, () => total);`;

describe.each(OLDEST_AND_NEWEST)('in Node %s', (_version, node) => {
  test("an arrow function has its method's this, or the reason why not", async () => {
    const cwd = folderWith({ 'cart.cjs': CART });
    const run = (method) =>
      scry(['--run', 'cart.cjs', '--eval', 'this.rate', '--', method], cwd, node);
    expect((await run('later')).stdout).toBe('2\n');
    expect((await run('timed')).stderr).toContain('there is no `this` here');
    expect(await run('unused')).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining(
        'V8 keeps it for an arrow function only if the function uses it',
      ),
    });
  });

  test('a probe on a return has the returned variable, and says what is lost', async () => {
    const flags = ['--probe', 'sum.mjs:4', '--when', 'total > 3', '--eval', 'a + total', '--print'];
    const cwd = folderWith({ 'sum.mjs': SUM });
    const { stdout, stderr } = await scry(['--run', 'sum.mjs', ...flags], cwd, node);
    expect(stdout).toBe('6\n8\n');
    expect(stderr.match(/only the parameters and the result/g)).toHaveLength(1);
  });
});

test("a stack has no frames of Node's, and a probe leaves out the module's variables", async () => {
  const main =
    'let calls = 0;\nfunction run(n) {\n  debugger;\n  return n + calls++;\n}\nsetTimeout(run, 0, 4);';
  const cwd = folderWith({ 'main.cjs': main, 'quiet.cjs': main.replace('debugger;', '') });
  expect((await scry(['--run', 'main.cjs', '--eval', '$.stack.length'], cwd)).stdout).toBe('1\n');
  const flags = ['--probe', 'quiet.cjs:4', '--eval', 'Object.keys($).join()'];
  expect((await scry(['--run', 'quiet.cjs', ...flags], cwd)).stdout).toBe('"n,this"\n');
});

test('two attaches watch one line, each with its own condition', async () => {
  const program = await startProgram(SHOPS.ESM);
  const watch = (id) =>
    startScry(
      [
        '--attach',
        program.pid,
        '--probe',
        'shop.mjs:8',
        '--when',
        `id[0] === '${id}'`,
        '--eval',
        'id',
      ],
      program.cwd,
    );
  async function untilSeen(probe, id) {
    while (!probe.stdout.includes(id)) await program.get(`/${id}`);
  }
  const first = watch('a');
  await untilSeen(first, 'a1');
  const second = watch('b');
  await untilSeen(second, 'b1');
  await untilSeen(first, 'a2');
  first.process.kill('SIGINT');
  await first.ended;
  await untilSeen(second, 'b2');
  expect([first.stdout.includes('b'), second.stdout.includes('a')]).toEqual([false, false]);
  expect(first.stderr + second.stderr).toBe('');
});

test('a file that runs in a worker is not just called unloaded', async () => {
  const files = {
    'main.cjs': `new (require('worker_threads').Worker)('./job.cjs').on('message', console.log);`,
    'job.cjs': `require('worker_threads').parentPort.postMessage('ready');
      if (process.env.STAY) setInterval(() => {}, 1000);`,
  };
  const flags = ['--probe', 'job.cjs:1', '--print'];
  const hint = 'it may run in a worker thread';
  expect((await scry(['--run', 'main.cjs', ...flags], folderWith(files))).stderr).toContain(hint);
  const program = await startProgram(files, { env: { STAY: '1' } });
  await startScry(['--attach', program.pid, ...flags], program.cwd).says(hint);

  const alone = folderWith({ ...files, 'main.cjs': '' });
  const { stderr } = await scry(['--run', 'main.cjs', ...flags], alone);
  expect(stderr).toBe('scry: job.cjs:1: the file was never loaded\n');
});
