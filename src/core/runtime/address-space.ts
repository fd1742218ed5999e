// A limit on the address space (`ulimit -v`) counts memory that V8 only reserves and never uses.
import { readFileSync } from 'node:fs';
import { orUndefined } from '../errors.js';
import { formatBytes } from '../text/numbers.js';

let limit: number | undefined;

/** In bytes. Only Linux enforces one. */
export function addressSpaceLimit(): number {
  if (limit !== undefined) return limit;
  const isLinux = process.platform === 'linux';
  const limits = isLinux ? orUndefined(() => readFileSync('/proc/self/limits', 'latin1')) : '';
  limit = Number(/^Max address space +(\d+)/m.exec(limits ?? '')?.[1] ?? Infinity);
  return limit;
}

export function tooLittleAddressSpace(purpose: string): string {
  const bytes = addressSpaceLimit();
  const size = bytes === Infinity ? '' : ` of ${formatBytes(bytes, 1024)}`;
  return `the address-space limit${size} (ulimit -v) is too low ${purpose}`;
}
