// V8 ends a program whose heap is over 80% full after four full collections in a row that free
// little. Loading scry, a search and a snapshot each cause such collections, so the check is
// switched off meanwhile. The heap's limit itself still holds.
import { setFlagsFromString } from 'node:v8';
import { currentHeap } from './costs.js';
import { heapLimit, type HeapFacts } from './heap-limit.js';

const FLAG = 'detect-ineffective-gcs-near-heap-limit';
export const [GC_CHECK_ON, GC_CHECK_OFF] = [`--${FLAG}`, `--no-${FLAG}`];

/** A heap this full may pass 80% during scry's work. */
const MIN_RISKY_SHARE = 0.6;

let suspensions = 0;

/** False too if the user has set the flag, which is then left alone. */
export function mayFailGcCheck(heap: HeapFacts): boolean {
  const isSetByUser = heap.flags.replaceAll('_', '-').includes(FLAG);
  return !isSetByUser && heap.usedBytes > heapLimit(heap) * MIN_RISKY_SHARE;
}

/** Switches the check off until the returned function is called. */
export function suspendGcCheck(): () => void {
  if (suspensions++ === 0) setFlagsFromString(GC_CHECK_OFF);
  return () => {
    if (--suspensions === 0) setFlagsFromString(GC_CHECK_ON);
  };
}

export function withForcedCollections<Result>(work: () => Result): Result {
  const resume = mayFailGcCheck(currentHeap()) ? suspendGcCheck() : undefined;
  try {
    return work();
  } finally {
    resume?.();
  }
}
