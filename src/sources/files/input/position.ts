import { fstatSync, readSync } from 'node:fs';

const PROBE_BYTES = 2 ** 18;
const REPEAT_BYTES = 2 ** 12;

function read(fd: number, position: number | null): Buffer {
  const buffer = Buffer.allocUnsafe(PROBE_BYTES);
  return buffer.subarray(0, readSync(fd, buffer, 0, PROBE_BYTES, position));
}

/**
 * The position of a regular file's descriptor, which this call advances. Node has no `lseek`, so it
 * is inferred by reading: 0 if a read gives the file's start, or else the size less what is left.
 */
export function positionOf(fd: number): number {
  const probe = read(fd, null);
  const isUnique =
    probe.length === PROBE_BYTES && !probe.includes(probe.subarray(0, REPEAT_BYTES), 1);
  if (isUnique && probe.equals(read(fd, 0))) return 0;
  let left = 0;
  for (let chunk = probe; chunk.length > 0; chunk = read(fd, null)) left += chunk.length;
  return Math.max(0, fstatSync(fd).size - left);
}
