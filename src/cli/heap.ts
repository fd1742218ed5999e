import type { Tab } from '../state/tab.js';
import { UsageError, type Invocation } from './flags.js';

export function wantsHeap(
  _paths: readonly string[],
  flags: Invocation,
  _isForViewer: boolean,
): boolean {
  return flags.heap === true;
}

export function heapTabs(
  _paths: readonly string[],
  _flags: Invocation,
  _isForViewer: boolean,
): Promise<Tab[]> {
  throw new UsageError('--heap is not available');
}
