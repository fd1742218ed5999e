// Recognises Node's executable. Its name proves nothing, and nginx catches SIGUSR1 too.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { IS_NODE } from '#core/runtime/runtime.js';
import { cached } from '#core/cached.js';

/** `node::Start(int, char**)`, which Node exports and which Bun and Deno do not imitate. */
const ENTRY_SYMBOL = Buffer.from('_ZN4node5StartEiPPc');
const CHUNK_BYTES = 1 << 20;
/** An ELF file has its exported names near its start. Others are searched whole. */
const MAX_SEARCHED_BYTES = process.platform === 'linux' ? 32 << 20 : Infinity;

const cache = new Map<string, boolean>();

function identityOf(file: string): string {
  const { dev, ino } = statSync(file);
  return `${dev}:${ino}`;
}

function exportsEntry(file: string): boolean {
  const descriptor = openSync(file, 'r');
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES + ENTRY_SYMBOL.length);
  try {
    for (let position = 0; position < MAX_SEARCHED_BYTES; position += CHUNK_BYTES) {
      const length = readSync(descriptor, chunk, 0, chunk.length, position);
      if (length === 0) return false;
      if (chunk.subarray(0, length).includes(ENTRY_SYMBOL)) return true;
    }
    return false;
  } finally {
    closeSync(descriptor);
  }
}

/** A hint for listing processes, and never enough for a signal. */
export const hasNodeName = (file: string): boolean => /^node/i.test(basename(file));

/** `undefined` if the file cannot be read. */
export function isNodeBinary(file: string): boolean | undefined {
  try {
    const identity = identityOf(file);
    if (IS_NODE && identity === identityOf(process.execPath)) return true;
    return cached(cache, identity, () => exportsEntry(file));
  } catch {
    return undefined;
  }
}
