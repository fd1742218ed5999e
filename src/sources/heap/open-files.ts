import { closeSync, fstatSync, openSync } from 'node:fs';
import { systemCause } from '#sources/files/input/system-errors.js';
import { InputError } from '#core/errors.js';
import { HeapSource } from './heap-source.js';
import type { SnapshotFile } from './protocol.js';

function openFile(path: string): SnapshotFile {
  if (path === '-') return { name: 'stdin' };
  let fd: number;
  try {
    fd = openSync(path, 'r');
  } catch (error) {
    throw new InputError(`${path}: ${systemCause(error)}`);
  }
  const stats = fstatSync(fd);
  return { name: path, fd, bytes: stats.isFile() ? stats.size : undefined };
}

/** A snapshot, or with `earlierPath`, its growth since that one. `-` is standard input. */
export function openHeap(path: string, earlierPath?: string): HeapSource {
  const earlier = earlierPath === undefined ? undefined : openFile(earlierPath);
  const file = openFile(path);
  function onClose(): void {
    for (const fd of [earlier?.fd, file.fd]) if (fd !== undefined) closeSync(fd);
  }
  return new HeapSource({ file, earlier }, { onClose });
}
