// A program on a pty of 120x40, timed by the bytes that it writes.
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import pty from '@lydell/node-pty';

const END_OF_FRAME = '\x1b[?2026l';
const PATIENCE_MS = 60_000;

// Nothing of the caller's environment: NODE_EXTRA_CA_CERTS alone would add 140 ms to each start.
const home = join(tmpdir(), 'scry-bench');
const env = { PATH: process.env.PATH, TERM: 'xterm-256color', HOME: home };

export class Program {
  #output = '';
  #check = () => {};

  constructor(args, variables = {}) {
    this.startedAt = performance.now();
    this.child = pty.spawn(process.execPath, args, {
      cols: 120,
      rows: 40,
      env: { ...env, ...variables },
    });
    this.exited = new Promise((resolve) => this.child.onExit(() => resolve(performance.now())));
    this.child.onData((data) => {
      this.#output += data;
      this.#check();
    });
  }

  /** Resolves to the time at which output, since the last key, had `text` and then `ending`. */
  until(text, ending = END_OF_FRAME) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Never saw ${text}`)), PATIENCE_MS);
      this.#check = () => {
        const now = performance.now();
        if (!this.#output.endsWith(ending)) return;
        if (!stripVTControlCharacters(this.#output).includes(text)) return;
        clearTimeout(timer);
        this.#check = () => {};
        resolve(now);
      };
      this.#check();
    });
  }

  /** Milliseconds from the keys to the end of a frame that shows `text`. */
  async time(keys, text, ending) {
    this.#output = '';
    const start = performance.now();
    this.child.write(keys);
    return (await this.until(text, ending)) - start;
  }

  get output() {
    return this.#output;
  }

  /** Linux only. */
  peakMebibytes() {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    return Number(/VmHWM:\s+(\d+)/.exec(status)[1]) / 1024;
  }

  /** The time spent on a processor so far. Linux only. */
  cpuMilliseconds() {
    return Number(readFileSync(`/proc/${this.child.pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6;
  }

  async stop() {
    this.child.kill('SIGKILL');
    await this.exited;
  }
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The median of each measure. They take turns, so that a noisy moment touches all alike. */
export async function medians(rounds, measures) {
  const samples = Object.keys(measures).map((name) => [name, []]);
  for (let round = 0; round < rounds; round++) {
    for (const [name, values] of samples) values.push(await measures[name]());
  }
  return Object.fromEntries(samples.map(([name, values]) => [name, median(values)]));
}

export async function firstScreen(args, text, { ending, variables } = {}) {
  const program = new Program(args, variables);
  const shownAt = await program.until(text, ending);
  await program.stop();
  return shownAt - program.startedAt;
}

export const ms = (time) => `${time.toFixed(time < 20 ? 1 : 0)} ms`;

/** A row of the table, for a time beside the time that it is compared with. */
export function compared(name, time, baselineName, baseline) {
  const ratio = time / baseline;
  return [name, ms(time), `${baselineName} ${ms(baseline)}`, `${ratio.toFixed(2)} ×`];
}
