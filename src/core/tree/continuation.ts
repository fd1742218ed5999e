import type { Children, ContinuationLine, Node } from './node.js';
import { amended } from './nodes.js';

/**
 * A child of `siblings` for a filtered view, in which a log's record keeps its stack trace.
 * `nextShown` gives the index of the row below it, which may be the start of that trace.
 */
export function withContinuation(
  child: Node,
  siblings: Children | undefined,
  nextShown: () => number | undefined,
): Node {
  const { key } = child;
  if (!siblings?.continuationOf || key.kind !== 'index') return child;
  let known: { count: number; lines: ContinuationLine[] } | undefined;
  return amended(child, {
    continuation() {
      // More of the trace may have arrived.
      if (known?.count !== siblings.count) {
        known = { count: siblings.count, lines: siblings.continuationOf!(key.index) };
      }
      return known.lines[0]?.index === nextShown() ? [] : known.lines;
    },
  });
}
