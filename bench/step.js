// The time from a step's key to the frame that shows the next line.
import { fileURLToPath } from 'node:url';
import { compared, median, Program } from './program.js';

const PROGRAM = fileURLToPath(new URL('step-program.cjs', import.meta.url));
const ROUNDS = 50;

/** One turn of the program's loop: each key, and the line that it leads to. */
const TURN = [
  ['Step over a line', ';', 14],
  ['Step into a call', 'i', 6],
  ['Step out', 'O', 15],
  ['Step over an await', ';', 13],
];

export async function measure() {
  const viewer = new Program([PROGRAM]);
  const stepTo = (key, line) => viewer.time(key, `→ ${String(line).padStart(2)} `);
  try {
    await viewer.until('→ 12 ');
    const first = await stepTo(';', 13);
    const times = new Map(TURN.map(([name]) => [name, []]));
    const cursorTimes = [];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, key, line] of TURN) times.get(name).push(await stepTo(key, line));
      cursorTimes.push(await viewer.time(round % 2 ? 'k' : 'j', '$'));
    }
    const row = (name, time) => compared(name, time, 'a cursor key', median(cursorTimes));
    return [
      row('The first step', first),
      ...Array.from(times, ([name, samples]) => row(name, median(samples))),
      row('The slowest later step', Math.max(...[...times.values()].flat())),
    ];
  } finally {
    await viewer.stop();
  }
}
