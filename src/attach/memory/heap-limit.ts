// How large the heap may grow before V8 ends the program.

const MEBIBYTE = 2 ** 20;
/** V8's young generation is three semi-spaces. By default it has at most this size and share. */
const MAX_YOUNG_BYTES = 192 * MEBIBYTE;
const MAX_YOUNG_SHARE = 0.1;

export interface HeapFacts {
  readonly usedBytes: number;
  /** V8's `heap_size_limit`. */
  readonly sizeLimit: number;
  /** NODE_OPTIONS, and then Node's arguments. */
  readonly flags: string;
}

function bytesOfFlag(flags: string, name: string): number | undefined {
  const values = flags.replaceAll('_', '-').matchAll(new RegExp(`--${name}[= ](\\d+)`, 'g'));
  const last = Number([...values].at(-1)?.[1]);
  return last > 0 ? last * MEBIBYTE : undefined;
}

/** V8's own figure includes the young generation, which holds no long-lived objects. */
export function heapLimit({ sizeLimit, flags }: HeapFacts): number {
  const asked = bytesOfFlag(flags, 'max-old-space-size');
  if (asked !== undefined && asked < sizeLimit) return asked;
  const semiSpace = bytesOfFlag(flags, 'max-semi-space-size');
  const usualYoung = Math.min(MAX_YOUNG_BYTES, sizeLimit * MAX_YOUNG_SHARE);
  return sizeLimit - (semiSpace === undefined ? usualYoung : 3 * semiSpace);
}

export const heapRoom = (heap: HeapFacts): number => Math.max(0, heapLimit(heap) - heap.usedBytes);
