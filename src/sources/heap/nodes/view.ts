import type { Heap } from '../analysis/heap.js';

/** The state that the nodes of one snapshot share. */
export interface HeapView {
  readonly heap: Heap;
  /** For a snapshot of this process: the object with this id. Throws if that is gone. */
  readonly liveObject?: (id: number) => unknown;
}
