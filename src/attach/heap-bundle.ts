export { liveHeapTab, snapshotWarning } from './live-heap.js';
export { openHeap } from '#sources/heap/open-files.js';

export declare const bundleName: 'heap';
