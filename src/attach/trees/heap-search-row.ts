import type { Task } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';
import { noticeNode } from '#core/tree/nodes.js';
import { SEARCH, stallWarning } from '../memory/costs.js';
import { searchRisk } from '../program/heap-query.js';

/** A row that searches the heap when it is opened. It says what that costs, and asks if it must. */
export function heapSearchNode(key: Key, search: () => Task<Node>, searches = 1): Node {
  const row = (text: string, activate: () => Task<Node>) => ({
    ...noticeNode(key, text),
    isMetadata: true,
    activate,
  });
  function* searchOrAsk(): Task<Node> {
    const risk = searchRisk();
    return risk ? row(`→ again searches anyway, but ${risk}`, search) : yield* search();
  }
  return row(`→ ${stallWarning(SEARCH, searches)}`, searchOrAsk);
}
