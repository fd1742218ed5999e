import { createHash } from 'node:crypto';

/** One hash, in hex, of several strings or buffers. */
export function hashOf(...parts) {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex');
}
