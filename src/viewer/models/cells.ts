// The text of a table's cells.
import type { Column } from '#query/query-bundle.js';
import { queryEngine } from '#query/engine.js';
import { clip, escapeText } from '#core/text/escape.js';
import { span, type Line } from '#core/text/spans.js';
import { closedSpans, isScalar, valueSpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';
import { cached } from '#core/cached.js';

const MAX_CELL_LENGTH = 200;

function describeCell(shown: Node | undefined): Line {
  if (!shown) return [];
  const data = shown.data?.();
  const node = data && isScalar(data) ? data : shown;
  const summary = shown.summary?.(false, MAX_CELL_LENGTH);
  if (summary) return summary;
  if (node.kind !== 'string' || node.label !== undefined) {
    return (isScalar(node) ? valueSpans : closedSpans)(node, MAX_CELL_LENGTH);
  }
  // Quotes on every string would only be noise.
  const text = escapeText(clip(node.text(MAX_CELL_LENGTH + 1), MAX_CELL_LENGTH));
  return text === '' ? [] : [span(text)];
}

const cellsOfNodes = new WeakMap<Node, Map<string, Line>>();

export function cellText({ node }: Row, { name, field }: Column): Line {
  const cells = cached(cellsOfNodes, node, () => new Map<string, Line>());
  return cached(cells, name, () => describeCell(queryEngine().fieldNode(node, field)));
}

const BAR_EIGHTHS = ' ▏▎▍▌▋▊▉';

/** A bar that fills this fraction of `width` cells, and is never too short to see. */
export function barText(fraction: number, width: number): string {
  const eighths = Math.max(1, Math.round(fraction * width * 8));
  return ('█'.repeat(Math.floor(eighths / 8)) + BAR_EIGHTHS[eighths % 8]!).trimEnd();
}
