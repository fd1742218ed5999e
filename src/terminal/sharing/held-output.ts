import { isatty } from 'node:tty';
import { library } from '#core/runtime/libraries.js';
import { IS_NODE } from '#core/runtime/runtime.js';
import { plural } from '#core/text/numbers.js';
import { divertTerminalLines } from './held-descriptors.js';
import { HeldTransports } from './held-transports.js';
import { isPinoLoaded } from '#integrations/pino.js';
import { realProcess } from '../real-process.js';
import { patch } from '#core/runtime/patch.js';

const MAX_HELD_BYTES = 4 * 1024 * 1024;

type Stream = NodeJS.WriteStream;

const PRINTING_METHODS = ['log', 'info', 'debug', 'warn', 'error', 'dir', 'table'] as const;

/** Bun's and Deno's consoles bypass the standard streams. Returns a function that undoes this. */
function routeConsoleThroughStreams({ stdout, stderr }: NodeJS.Process): () => void {
  const routed = new (library('node:console').Console)(stdout, stderr);
  const methodsOf = (owner: Console) =>
    Object.fromEntries(PRINTING_METHODS.map((name) => [name, owner[name].bind(owner)]));
  const native = methodsOf(console);
  Object.assign(console, methodsOf(routed));
  return () => Object.assign(console, native);
}

export interface HeldOutput {
  /** Whether a part of the program may still write to the terminal. */
  mayLeak(): boolean;
  /** Writes what was held, in order. */
  release(): void;
}

/** Buffers the program's output to the terminal. */
export function holdOutput(): HeldOutput {
  const host = realProcess();
  const streams = [isatty(1) && host.stdout, isatty(2) && host.stderr].filter(
    (each) => each !== false,
  );
  const held: { stream: Stream; bytes: Buffer }[] = [];
  let oldest = 0;
  let heldBytes = 0;
  let droppedBytes = 0;

  function hold(stream: Stream, chunk: string | Uint8Array, ...rest: unknown[]): boolean {
    const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : undefined;
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk, encoding) : Buffer.from(chunk);
    held.push({ stream, bytes });
    heldBytes += bytes.length;
    while (heldBytes > MAX_HELD_BYTES) {
      const { length } = held[oldest++]!.bytes;
      heldBytes -= length;
      droppedBytes += length;
    }
    if (oldest * 2 > held.length) oldest -= held.splice(0, oldest).length;
    const done = rest.at(-1);
    if (typeof done === 'function') host.nextTick(done);
    return true;
  }

  let isHolding = true;
  const restorers = streams.map((stream: Stream) => {
    const original = stream.write.bind(stream) as (...call: unknown[]) => boolean;
    const write = (chunk: string | Uint8Array, ...rest: unknown[]) =>
      isHolding ? hold(stream, chunk, ...rest) : original(chunk, ...rest);
    return patch(stream, 'write', write);
  });
  function holdFor(descriptor: number, bytes: Buffer): boolean {
    const stream = descriptor === 1 ? host.stdout : host.stderr;
    return isHolding && hold(stream, bytes);
  }
  if (!IS_NODE) restorers.push(routeConsoleThroughStreams(host));
  else restorers.push(divertTerminalLines(holdFor));

  let transports: HeldTransports | undefined;
  function holdTransports(): void {
    if (!transports && isPinoLoaded()) transports = new HeldTransports(holdFor);
  }
  if (IS_NODE && streams.length > 0) {
    holdTransports();
    // The program may load pino later. Its first transport then starts a worker.
    host.on('worker', holdTransports);
    restorers.push(() => host.off('worker', holdTransports));
  }

  function release(): void {
    transports?.release();
    isHolding = false;
    for (const restore of restorers) restore();
    if (droppedBytes > 0) {
      streams
        .at(-1)
        ?.write(`scry: ${plural(droppedBytes, 'byte')} of earlier output were dropped\n`);
    }
    for (const { stream, bytes } of held.slice(oldest)) stream.write(bytes);
  }
  return { release, mayLeak: () => transports?.areAllHeld() === false };
}
