import type { Task } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';
import { noticeNode } from '#core/tree/nodes.js';
import { stallWarning } from '../program/heap-query.js';

/** A row that searches the heap when it is opened, and says what that costs. */
export function heapSearchNode(key: Key, search: () => Task<Node>, searches = 1): Node {
  const notice = noticeNode(key, `→ ${stallWarning(searches)}`);
  return { ...notice, isMetadata: true, activate: search };
}
