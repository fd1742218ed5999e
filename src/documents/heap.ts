import { library } from '../support/package-files.js';

const ALWAYS_FITS = 16 * 2 ** 20;

/** Whether this many more bytes fit in the JavaScript heap. Running out of it cannot be caught. */
export function fitsHeap(bytes: number): boolean {
  return bytes < ALWAYS_FITS || bytes < library('node:v8').getHeapStatistics().total_available_size;
}
