export { liveHeapTab, snapshotWarning } from './live.js';
export { openHeap } from './open-files.js';
