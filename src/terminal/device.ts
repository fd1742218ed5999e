// The controlling terminal, opened apart from the standard streams: those may be pipes, or a REPL's.
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { isatty, ReadStream, WriteStream } from 'node:tty';
import { errorCode } from '../support/errors.js';
import type { Size } from '../support/input.js';

interface Paths {
  readonly input: string;
  readonly output: string;
}

function candidatePaths(): Paths[] {
  if (process.platform === 'win32') return [{ input: '\\\\.\\CONIN$', output: '\\\\.\\CONOUT$' }];
  const controlling = { input: '/dev/tty', output: '/dev/tty' };
  // A process in a session of its own has no controlling terminal, but may have been given one.
  return isatty(0) && isatty(1)
    ? [controlling, { input: '/dev/fd/0', output: '/dev/fd/1' }]
    : [controlling];
}

export class Device {
  readonly #output: WriteStream;
  /** Reads from this do not block, except on Windows. */
  readonly pollDescriptor: number;
  readonly #buffer = Buffer.alloc(4096);
  /** Set once the terminal has gone away. */
  isLost = false;

  constructor(readonly paths: Paths) {
    const { O_RDWR, O_NONBLOCK = 0, O_NOCTTY = 0 } = constants;
    this.pollDescriptor = openSync(paths.input, O_RDWR | O_NONBLOCK | O_NOCTTY);
    this.#output = new WriteStream(openSync(paths.output, O_RDWR | O_NOCTTY));
    this.#output.on('error', () => (this.isLost = true));
    this.#output.unref();
  }

  /** Terminals are written synchronously, so this works while the event loop stands still. */
  write(text: string): void {
    if (text !== '' && !this.isLost) this.#output.write(text);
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
    const descriptor = openSync(this.paths.input, constants.O_RDWR | (constants.O_NOCTTY ?? 0));
    const stream = new ReadStream(descriptor);
    // libuv reopens a terminal when it can, and then never closes the first descriptor.
    const inUse = (stream as { _handle?: { fd?: number } })._handle?.fd;
    if (inUse !== undefined && inUse >= 0 && inUse !== descriptor) closeSync(descriptor);
    return stream;
  }

  /** Lends descriptors for a child process's standard streams. */
  withStdio<Result>(work: (stdio: [number, number, number]) => Result): Result {
    const input = openSync(this.paths.input, 'r+');
    const output = openSync(this.paths.output, 'r+');
    try {
      return work([input, output, output]);
    } finally {
      closeSync(input);
      closeSync(output);
    }
  }
}

let device: Device | undefined;

/** `undefined` if the process has no terminal, or one that cannot move its cursor. */
export function findDevice(): Device | undefined {
  if (device) return device.isLost ? undefined : device;
  if (process.env.TERM === 'dumb') return undefined;
  for (const paths of candidatePaths()) {
    try {
      return (device = new Device(paths));
    } catch {
      continue;
    }
  }
  return undefined;
}
