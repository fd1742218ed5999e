// Searching, sorting and counting live instances, and how long that holds up their program.
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { compared, median, ms, Program } from './program.js';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const pasted = (text) => `\x1b[200~${text}\x1b[201~`;

/** Each step is keys, and the text that ends them. The last step is the one that is timed. */
async function timeOnce(subject, steps) {
  const program = new Program(['bench/values-program.cjs', subject, resolve('dist/index.cjs')]);
  await program.until('scry');
  for (const step of steps.slice(0, -1)) await program.time(...step);
  // Ink loads just after the first screen.
  await setTimeout(500);
  program.child.kill('SIGUSR2');
  const time = await program.time(...steps.at(-1));
  await program.time('\x03\x03\x03', 'stall', ' ms\r\n');
  const [, stall, baseline] = /stall (\S+), baseline (\S+)/.exec(program.output).map(Number);
  await program.stop();
  return { time, baseline, stall };
}

const stalls = [];

async function timed(subject, steps, rounds = ROUNDS) {
  const runs = [];
  for (let round = 0; round < rounds; round++) runs.push(await timeOnce(subject, steps));
  const middle = (name) => median(runs.map((run) => run[name]));
  stalls.push(middle('stall'));
  if (process.env.VERBOSE)
    console.log(
      subject,
      runs.map((r) => `${r.time | 0}/${r.baseline | 0}/${r.stall | 0}`).join(' '),
    );
  return { time: middle('time'), baseline: middle('baseline') };
}

const SEARCHED = {
  plain: 'plain',
  getter: 'with a getter',
  callingGetter: 'with a getter that calls a function',
  toString: 'with `toString`',
  private: 'with private fields',
};
const GRAPHS = { sourceFiles: "TypeScript's source files", compilation: 'a webpack Compilation' };

const TO_COLUMN = ['j#L', 'column 3/3'];
const QUERIES = {
  // `G` waits for the step before it.
  sort: [TO_COLUMN, ['^G', '60,000/60,000']],
  group: [TO_COLUMN, ['%G', '100/100']],
  Stats: [[' ', 'distinct   60,000']],
};

export async function measure() {
  const rows = [];
  for (const [subject, name] of Object.entries(SEARCHED)) {
    const { time, baseline } = await timed(subject, [[`/${pasted('zebra')}`, '$[59999]']]);
    rows.push(compared(`search 60,000 instances, ${name}`, time, '`util.inspect`', baseline));
  }
  for (const [subject, name] of Object.entries(GRAPHS)) {
    const keys = `/${pasted('qzx-absent')}`;
    const stored = await timed(subject, [[keys, 'No match yet']]);
    const all = await timed(subject, [[keys, 'no match']], 1);
    rows.push(
      compared(
        `an absent word in ${name}, stored data`,
        stored.time,
        'a plain walk',
        stored.baseline,
      ),
      compared('the same, with all getters', all.time, 'a plain walk', all.baseline),
    );
  }
  for (const [name, steps] of Object.entries(QUERIES)) {
    const [getter, field] = [await timed('getter', steps), await timed('field', steps)];
    rows.push(compared(`${name} on a getter of 60,000`, getter.time, 'on a field', field.time));
  }
  return [...rows, ['longest stall of the event loop in these', ms(Math.max(...stalls)), '', '']];
}
