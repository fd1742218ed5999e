import { expect, test } from 'vitest';
import { effort, LONG_TEST_MS } from '../support/seed.js';
import { projectWith, runNode } from '../support/terminal.js';

const MEASURE = `globalThis.measure = () => {
  gc();
  const listeners = [process, process.stdin, process.stdout].flatMap((each) => each.eventNames().map((name) => each.listenerCount(name)));
  const files = require('fs').readdirSync('/dev/fd').length;
  return JSON.stringify([process.memoryUsage().heapUsed, listeners.reduce((a, b) => a + b), files]);
}; 'ready'`.replaceAll('\n', ' ');

async function startRepl() {
  const session = runNode(['--expose-gc', '-r', 'scry/register'], { cwd: projectWith() });
  await session.see('>');
  await session.press(`${MEASURE}\r`, /^'ready'/m);
  return session;
}

function expectFlat(before, after) {
  expect(after.slice(1)).toEqual(before.slice(1));
  expect(after[0] - before[0]).toBeLessThan(3e6);
}

const figures = (name) => new RegExp(`${name}(\\[[\\d,]+\\])`);
const measured = (text, name) => JSON.parse(figures(name).exec(text)[1]);

test(
  'opening and closing again and again leaves memory, listeners and files flat',
  async () => {
    const session = await startRepl();
    const rounds = effort > 1 ? 1000 : 150;
    async function run(count, name) {
      session.type(
        `for (let n = 0; n < ${count}; n++) await scry(new Array(1e4).fill(n), { title: '${name}' + n + '.' }); '${name}' + measure()\r`,
      );
      for (let round = 0; round < count; round++) {
        await session.see(`scry ${name}${round}.`);
        session.type('Q');
      }
      return measured(await session.see(figures(name)), name);
    }
    expectFlat(await run(30, 'warm'), await run(rounds, 'long'));
  },
  LONG_TEST_MS,
);

test(
  'a long run of keys leaves them flat too',
  async () => {
    const session = await startRepl();
    session.type('scry(Array.from({ length: 3e5 }, (_, id) => ({ id })))\r');
    await session.opened();
    let position = -1;
    async function run(keys, name) {
      for (let sent = 0; sent < keys; sent += 20) {
        position += 20;
        await session.press('j'.repeat(20), `$[${position}]`);
      }
      const text = await session.press(
        `c'${name}' + measure()
`,
        figures(name),
      );
      return measured(text, name);
    }
    const before = await run(3000, 'warm');
    session.type('h');
    expectFlat(before, await run(effort > 1 ? 100_000 : 10_000, 'long'));
  },
  LONG_TEST_MS,
);
