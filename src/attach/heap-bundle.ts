export { liveHeapSource, liveHeapTab, snapshotRisk, snapshotWarning } from './live-heap.js';
export { openHeap } from '#sources/heap/open-files.js';

export declare const bundleName: 'heap';
