import { library } from '../support/libraries.js';

const ALWAYS_FITS = 16 * 2 ** 20;
/** V8 counts this as available, but what a parser keeps cannot stay in it. */
const YOUNG_GENERATION = 48 * 2 ** 20;

/** Whether this many more bytes fit in the JavaScript heap. Running out of it cannot be caught. */
export function fitsHeap(bytes: number): boolean {
  if (bytes < ALWAYS_FITS) return true;
  return bytes + YOUNG_GENERATION < library('node:v8').getHeapStatistics().total_available_size;
}
