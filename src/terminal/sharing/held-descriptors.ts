// Some loggers, such as pino, write to descriptor 1 or 2 through node:fs, not through the streams.
import fs from 'node:fs';
import { isatty } from 'node:tty';
import { realProcess } from '../real-process.js';
import { patch } from '#core/runtime/patch.js';

type Write = (descriptor: number, ...rest: unknown[]) => unknown;

/** Returns false if the bytes should be written as usual. */
export type Holder = (descriptor: number, bytes: Buffer) => boolean;

/** The data of a write without offsets, if it has a line break. Other text cannot scroll. */
function linesIn([data, ...rest]: unknown[]): Buffer | undefined {
  const options = rest.filter((each) => typeof each !== 'function');
  const isWhole = options.every((each) => each === undefined || each === null || each === 'utf8');
  const isText = typeof data === 'string' || data instanceof Uint8Array;
  const bytes = isWhole && isText ? Buffer.from(data) : undefined;
  return bytes?.includes('\n') ? bytes : undefined;
}

type DescriptorTest = (descriptor: number) => boolean;

const isStandardOutput: DescriptorTest = (descriptor) => descriptor === 1 || descriptor === 2;

/** Offers `hold` the lines that go to the watched descriptors. Returns a function that undoes this. */
export function divert(
  name: 'write' | 'writeSync',
  hold: Holder,
  isWatched = isStandardOutput,
): () => void {
  const original = fs[name] as Write;
  const write: Write = (descriptor, ...rest) => {
    const bytes = isWatched(descriptor) ? linesIn(rest) : undefined;
    if (!bytes || !hold(descriptor, bytes)) return original(descriptor, ...rest);
    if (name === 'writeSync') return bytes.length;
    const done = rest.at(-1);
    if (typeof done === 'function') realProcess().nextTick(done, null, bytes.length, rest[0]);
    return undefined;
  };
  // `util.promisify` looks for a symbol on the function.
  Object.setPrototypeOf(write, original);
  return patch(fs, name, write);
}

/** 1 or 2, whichever is on the same terminal. Opening /dev/stdout gives such a second descriptor. */
function standardDescriptorFor(descriptor: number): number | undefined {
  if (isStandardOutput(descriptor)) return descriptor;
  const { rdev } = fs.fstatSync(descriptor);
  return [1, 2].find((each) => isatty(each) && fs.fstatSync(each).rdev === rdev);
}

/** Offers `hold` the lines for the terminal of stdout or stderr, as lines for descriptor 1 or 2. */
export function divertTerminalLines(hold: Holder): () => void {
  const offer: Holder = (descriptor, bytes) => {
    const standard = standardDescriptorFor(descriptor);
    return standard !== undefined && hold(standard, bytes);
  };
  const restorers = [divert('write', offer, isatty), divert('writeSync', offer, isatty)];
  return () => restorers.forEach((restore) => restore());
}
