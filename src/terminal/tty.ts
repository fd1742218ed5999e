// The controlling terminal, opened separately: the standard streams may be pipes, or a REPL's.
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { isatty, ReadStream, WriteStream } from 'node:tty';
import { errorCode, orUndefined } from '#core/errors.js';
import type { Size } from '#core/input.js';
import { IS_BUN } from '#core/runtime/runtime.js';
import { processTable } from './processes/index.js';

/** Gives a descriptor for reading or writing the terminal. */
type Opener = (side: 'input' | 'output', extraFlags?: number) => number;

const openControlling: Opener = (side, extraFlags = 0) => {
  const console = side === 'input' ? '\\\\.\\CONIN$' : '\\\\.\\CONOUT$';
  return openSync(
    process.platform === 'win32' ? console : '/dev/tty',
    constants.O_RDWR | extraFlags,
  );
};

/** For a process in a session of its own, or one that may not open files. */
const useStandardStreams: Opener = (side) => (side === 'input' ? 0 : 1);

/**
 * On macOS a descriptor of /dev/tty stands for the terminal of whichever process uses it, so it
 * fails in a detached one. Nor can kqueue watch it, as editors do. The real device has neither fault.
 */
function openRealDevice(): number | undefined {
  const path = processTable().terminal()?.path;
  // After `su`, it belongs to another user.
  return path
    ? orUndefined(() => openSync(path, constants.O_RDWR | constants.O_NOCTTY))
    : undefined;
}

function close(descriptor: number): void {
  if (descriptor > 2) closeSync(descriptor);
}

/** libuv's side of a stream. Bun and Deno have only some of it. */
interface Handle {
  readonly fd?: number;
  readonly reading?: boolean;
  readStart?(): void;
  readStop?(): void;
  setBlocking?(isBlocking: boolean): void;
}

export function handleOf(stream: NodeJS.ReadableStream): Handle | undefined {
  return (stream as { _handle?: Handle | null })._handle ?? undefined;
}

export class Tty {
  readonly #open: Opener;
  readonly #output: WriteStream;
  /** Reads from this do not block, unless it is inherited or on Windows. */
  readonly pollDescriptor: number;
  readonly #buffer = Buffer.alloc(4096);
  /** True once the terminal is gone. */
  isLost = false;
  /** A process whose parent died can no longer read keys, but can still restore the screen. */
  #isWritable = true;

  constructor(open: Opener) {
    this.#open = open;
    this.pollDescriptor = open('input', constants.O_NONBLOCK);
    this.#output = new WriteStream(open('output'));
    this.#output.on('error', () => {
      this.isLost = true;
      this.#isWritable = false;
    });
    if (!IS_BUN) this.#output.unref();
  }

  /** Whether it is reached through the standard streams, which it shares with the shell. */
  get isInherited(): boolean {
    return this.#open === useStandardStreams;
  }

  /** Terminals are written synchronously, so this works while the event loop is blocked. */
  write(text: string): void {
    if (text !== '' && this.#isWritable) this.#output.write(text);
  }

  size(): Size {
    // Node refreshes the size of its own standard streams only, and only from the event loop.
    (this.#output as { _refreshSize?(): void })._refreshSize?.();
    return { columns: this.#output.columns || 80, rows: this.#output.rows || 24 };
  }

  /** The bytes typed so far, if any. */
  readNow(): Uint8Array | undefined {
    try {
      const length = readSync(this.pollDescriptor, this.#buffer);
      if (length > 0) return this.#buffer.subarray(0, length);
    } catch (error) {
      if (errorCode(error) === 'EAGAIN' || errorCode(error) === 'EINTR') return undefined;
    }
    this.isLost = true;
    return undefined;
  }

  /** A stream of its own, whose `setRawMode(false)` restores exactly the mode that it found. */
  openInput(): ReadStream {
    const descriptor = this.#open('input');
    const stream = new ReadStream(descriptor);
    // libuv reopens a terminal when it can, and then never closes the first descriptor.
    const inUse = handleOf(stream)?.fd;
    if (inUse !== undefined && inUse >= 0 && inUse !== descriptor) close(descriptor);
    return stream;
  }

  /** Lends descriptors for a child process's standard streams. */
  withStdio<Result>(work: (stdio: [number, number, number]) => Result): Result {
    const input = openRealDevice() ?? this.#open('input');
    const output = openRealDevice() ?? this.#open('output');
    try {
      return work([input, output, output]);
    } finally {
      close(input);
      close(output);
    }
  }
}

/** `undefined` if the process has no terminal. */
export function openTty(): Tty | undefined {
  try {
    return new Tty(openControlling);
  } catch {
    return isatty(0) && isatty(1) ? new Tty(useStandardStreams) : undefined;
  }
}
