import { closeSync, constants, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { InputError } from '#core/errors.js';
import { detectEncoding, encodingNamed, UTF_8, type Encoding } from './encodings.js';
import { FileInput } from './file-input.js';
import type { Input } from './input.js';
import { SNIFF_BYTES, StreamInput } from './stream-input.js';
import { compressionOf } from './unpack.js';
import { positionOf } from './position.js';
import { endWithWriters } from './fifo-end.js';
import { IS_NODE } from '#core/runtime/runtime.js';

interface InputOptions {
  readonly encoding?: string;
  readonly strict?: boolean;
}

/** Some systems cannot open these names when standard input is a socket. */
export function isStandardInput(path: string): boolean {
  return path === '-' || path === '/dev/stdin' || path === '/dev/fd/0';
}

function encodingChooser({ encoding, strict }: InputOptions): (head: Buffer) => Encoding {
  const chosen = encoding === undefined ? undefined : encodingNamed(encoding);
  return (head) => {
    if (chosen) return chosen;
    const detected = detectEncoding(head);
    if (strict && detected.name !== UTF_8.name) {
      throw new InputError(`is in ${detected.name}, but strict JSON is in utf-8`);
    }
    return detected;
  };
}

function isReadableInPlace(
  fd: number,
  name: string,
  encodingOf: (head: Buffer) => Encoding,
): boolean {
  const stats = fstatSync(fd);
  if (stats.isDirectory()) throw new InputError('is a folder, not a file');
  if (!stats.isFile()) return false;
  const buffer = Buffer.alloc(SNIFF_BYTES);
  const head = buffer.subarray(0, readSync(fd, buffer, 0, SNIFF_BYTES, 0));
  // The files of /proc and /sys give a size that is not that of their content.
  if (head.length !== Math.min(stats.size, SNIFF_BYTES)) return false;
  return !compressionOf(head, name) && encodingOf(head).name === UTF_8.name;
}

function streamOf(fd: number, path: string | undefined, start: number): Readable {
  const stats = fstatSync(fd);
  if (stats.isFile()) {
    const options = { fd, start, autoClose: path !== undefined, highWaterMark: 2 ** 18 };
    return createReadStream('', options);
  }
  if (path === undefined) {
    // Others may share standard input and make it block, so it is checked only where it must be.
    const isNamedOnMac = process.platform === 'darwin' && stats.isFIFO() && stats.nlink > 0;
    return isNamedOnMac && IS_NODE ? endWithWriters(process.stdin, fd, true) : process.stdin;
  }
  // A read that waits in the thread pool could not be cancelled, and would keep the process alive.
  if (stats.isFIFO() || stats.isSocket()) {
    const socket = new Socket({ fd, readable: true, writable: false });
    return stats.isFIFO() && IS_NODE ? endWithWriters(socket, fd, false) : socket;
  }
  return createReadStream('', { fd });
}

/** Opens a file, a FIFO or standard input. Never waits: a FIFO may have no writer yet. */
export function openInput(name: string, options: InputOptions): Input {
  const encodingOf = encodingChooser(options);
  const path = isStandardInput(name) ? undefined : name;
  const fd = path === undefined ? 0 : openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const isFile = fstatSync(fd).isFile();
    // In `{ read line; scry; } < file`, the shell has already consumed a part of the file.
    const start = isFile && path === undefined ? positionOf(fd) : 0;
    if (start === 0 && isReadableInPlace(fd, name, encodingOf)) return new FileInput(fd, path);
    return new StreamInput(streamOf(fd, path, start), { encodingOf, isPipe: !isFile, path });
  } catch (error) {
    if (path !== undefined) closeSync(fd);
    throw error;
  }
}
