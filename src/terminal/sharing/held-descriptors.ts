// Some loggers, such as pino, write to descriptor 1 or 2 through node:fs, not through the streams.
import fs from 'node:fs';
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

/** `divert`, for both ways to write. */
export function divertLines(hold: Holder, isWatched?: DescriptorTest): () => void {
  const restorers = [divert('write', hold, isWatched), divert('writeSync', hold, isWatched)];
  return () => restorers.forEach((restore) => restore());
}
