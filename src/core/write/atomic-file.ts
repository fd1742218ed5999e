import {
  closeSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError, messageOf } from '../errors.js';
import type { Task } from '../task.js';

const BUFFER_LENGTH = 1 << 16;

function causeOf(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  return (
    (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? messageOf(error)
  );
}

function* writeAll(descriptor: number, pieces: Iterable<string>): Task<number> {
  let written = 0;
  let buffer = '';
  const flush = () => {
    writeFileSync(descriptor, buffer);
    written += Buffer.byteLength(buffer);
    buffer = '';
  };
  for (const piece of pieces) {
    buffer += piece;
    if (buffer.length >= BUFFER_LENGTH) flush();
    yield { label: 'Writing bytes', done: written };
  }
  flush();
  fsyncSync(descriptor);
  return written;
}

/** Writes a file whole or not at all, also when cancelled. Gives its size in bytes. */
export function* writeAtomically(path: string, pieces: Iterable<string>): Task<number> {
  let draft: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new Error('it is not a regular file');
    // A link stays a link, and the file keeps its permissions.
    const target = existing ? realpathSync(path) : path;
    const name = `${target}.${process.pid}.tmp`;
    const descriptor = openSync(name, 'wx', existing?.mode);
    draft = name;
    let size: number;
    try {
      size = yield* writeAll(descriptor, pieces);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
    return size;
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}`);
  } finally {
    if (draft) rmSync(draft, { force: true });
  }
}
