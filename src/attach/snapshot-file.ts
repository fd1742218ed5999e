// The file of a heap snapshot of this process.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { systemCause } from '#sources/files/input/system-errors.js';
import { fileChunks } from '#sources/heap/snapshot/chunks.js';

const OWNER_ONLY = 0o600;
const CHUNK_BYTES = 1 << 20;

function writeSnapshot(fd: number): void {
  const v8 = library('node:v8');
  const path = `/dev/fd/${fd}`;
  if (fs.existsSync(path)) return void v8.writeHeapSnapshot(path);
  // Where a descriptor has no path, as on Windows, the whole text passes through memory.
  const stream = v8.getHeapSnapshot();
  const next = () => stream.read(CHUNK_BYTES) as Buffer | null;
  for (let chunk = next(); chunk; chunk = next()) fs.appendFileSync(fd, chunk);
}

/** Returns a descriptor. The file is unlinked while empty, so nothing stays however the program ends. */
export function takeSnapshot(): number {
  const path = join(tmpdir(), `scry-heap-${randomUUID()}`);
  let fd: number | undefined;
  try {
    fd = fs.openSync(path, 'wx+', OWNER_ONLY);
    fs.unlinkSync(path);
    writeSnapshot(fd);
    return fd;
  } catch (error) {
    if (fd !== undefined) fs.closeSync(fd);
    throw new InputError(`cannot write a heap snapshot in ${tmpdir()}: ${systemCause(error)}`);
  }
}

/** The copy gets its name only when it is whole. */
export async function saveSnapshot(fd: number, path: string, signal: AbortSignal): Promise<void> {
  const partial = `${path}.partial`;
  const removePartial = () => fs.rmSync(partial, { force: true });
  const output = await fs.promises.open(partial, 'wx', OWNER_ONLY);
  process.on('exit', removePartial);
  try {
    try {
      for await (const chunk of fileChunks(fd, true)) await output.appendFile(chunk, { signal });
    } finally {
      await output.close();
    }
    if (fs.existsSync(path)) throw new Error('it exists');
    fs.renameSync(partial, path);
  } finally {
    process.off('exit', removePartial);
    removePartial();
  }
}
