// Searching, sorting and counting live instances, and how long that holds up their program.
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { compared, median, ms, Program } from './program.js';

const ROUNDS = 3;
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

async function timed(subject, steps) {
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) runs.push(await timeOnce(subject, steps));
  const middle = (name) => median(runs.map((run) => run[name]));
  return { time: middle('time'), baseline: middle('baseline'), stall: middle('stall') };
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
  // A copy waits for the step before it.
  sort: [TO_COLUMN, ['^yy', 'Copied']],
  group: [TO_COLUMN, ['%yy', 'Copied']],
  Stats: [[' ', 'distinct   60,000']],
};

export async function measure() {
  const rows = [];
  function addRow(name, { time, stall }, baselineName, baseline) {
    rows.push(compared(`${name} (longest stall ${ms(stall)})`, time, baselineName, baseline));
  }
  for (const [subject, name] of Object.entries(SEARCHED)) {
    const run = await timed(subject, [[`/${pasted('zebra')}`, '$[59999]']]);
    addRow(`search 60,000 instances, ${name}`, run, '`util.inspect`', run.baseline);
  }
  for (const [subject, name] of Object.entries(GRAPHS)) {
    const run = await timed(subject, [[`/${pasted('qzx-absent')}`, 'no match']]);
    addRow(`an absent word in ${name}`, run, 'a plain walk', run.baseline);
  }
  for (const [name, steps] of Object.entries(QUERIES)) {
    const { time } = await timed('field', steps);
    addRow(`${name} on a getter of 60,000`, await timed('getter', steps), 'on a field', time);
    const checked = await timed('checkedGetter', steps);
    addRow('the same, if V8 has to check the getter', checked, 'on a field', time);
    if (name !== 'sort') continue;
    const calling = await timed('callingGetter', steps);
    addRow('the same, if the getter calls a function', calling, 'on a field', time);
  }
  return rows;
}
