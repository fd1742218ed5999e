import type { Tab } from './state/tab.js';
import type { Row } from '#core/tree/row.js';

/** The state of each root at the last turn. */
const earlierStates = new WeakMap<Row, { readonly count: number; readonly isPipe: boolean }>();

/** In a file that is followed, or an open pipe, a cursor on the last record stays on the last. */
export function followTail(tab: Tab): void {
  const { root, cursor, origin } = tab;
  const { count } = root;
  const earlier = earlierStates.get(root);
  // The last records of a pipe are read, and filtered, after it has closed.
  const isPipe = origin.completeness === 'open' || earlier?.isPipe === true;
  earlierStates.set(root, { count, isPipe });
  const isLive = isPipe || (tab.isFollowing && origin.follow !== undefined);
  if (!earlier || !isLive || count <= earlier.count) return;
  // A table's cursor starts on the first record, which for a moment is also the last.
  const wasMovedThere = !tab.isTable || earlier.count > 1;
  const wasAtEnd = cursor.parent === root && cursor.index === earlier.count - 1;
  if (wasAtEnd && wasMovedThere) tab.goTo(root.child(count - 1));
}
