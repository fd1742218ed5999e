import { library } from '#core/runtime/libraries.js';
import { LimitError } from './limits.js';

/** Free heap is not checked for less text than this. */
export const MIN_HEAP_CHECK_LENGTH = 2 ** 18;
const ALWAYS_FITS_BYTES = 16 * 2 ** 20;
/** V8 counts the young generation as available, but long-lived data cannot stay there. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;

/** Whether this many more bytes fit in the JavaScript heap. Running out of it cannot be caught. */
export function fitsHeap(bytes: number): boolean {
  if (bytes < ALWAYS_FITS_BYTES) return true;
  const available = library('node:v8').getHeapStatistics().total_available_size;
  return bytes + YOUNG_GENERATION_BYTES < available;
}

/** Throws unless the heap has room for `bytes`, by default enough for one step of a parser. */
export function requireHeap(title: string, bytes = 2 * ALWAYS_FITS_BYTES): void {
  if (fitsHeap(bytes)) return;
  const remedy = 'raise --max-old-space-size in NODE_OPTIONS';
  throw new LimitError(`is too large to read as ${title} in this much memory: ${remedy}`);
}
