// The text of one row of the tree, from its marker on.
import type { Settings } from '#config/settings.js';
import { clip, escapeText } from '#core/text/escape.js';
import { lineWidth, span, type Line, type Span, withTone, plainText } from '#core/text/spans.js';
import { closedSpans, isScalar, keySeparator, keySpans, valueSpans } from '#core/tree/describe.js';
import { displayPath } from '#core/tree/path.js';
import type { Pattern } from '#core/search/pattern.js';
import type { Node } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';
import { matchesAcrossSpans, stringAroundMatch, withMatches } from './matches.js';
import type { DiffNode } from '#core/tree/diff.js';

interface RowText {
  readonly marker: Span;
  readonly key: Line;
  readonly value: Line;
}

interface RowTextOptions {
  readonly settings: Settings;
  /** How many cells of the key and the value could be seen. */
  readonly room: number;
  readonly pattern: Pattern | undefined;
  readonly hasJustChanged: boolean;
}

const CHANGE_MARKS = { added: '+ ', removed: '- ', changed: '~ ' };
/** The separator, a quote and the mark of a cut. */
const PUNCTUATION_WIDTH = 6;
const MIN_EXCERPT_LENGTH = 8;

function markerOf(row: Row): Span {
  if (row.node.activate) return span('▹ ', 'accent');
  if (row.count === 0) return span('  ');
  return span(row.isOpen ? '▾ ' : '▸ ', 'muted');
}

/** Whether a log's line has a match that its summary does not show in this many cells. */
function hidesMatch(
  node: Node,
  summary: Line,
  room: number,
  pattern: Pattern | undefined,
): boolean {
  if (!pattern || !node.lineFields) return false;
  const shown = plainText(summary).slice(0, room - PUNCTUATION_WIDTH);
  return pattern.rangesIn([shown])[0]!.length === 0 && !!stringAroundMatch(node, pattern, room);
}

function valueOf(row: Row, key: Line, { settings, room, pattern }: RowTextOptions): Line {
  const { node, cycleTarget, isOpen } = row;
  const limit = settings.valueClip;
  if (cycleTarget) return [span(`↺ ${clip(displayPath(cycleTarget.keys()), limit)}`, 'accent')];
  const summary = node.summary?.(isOpen, Math.min(room, limit));
  if (summary && !hidesMatch(node, summary, room - lineWidth(key), pattern)) return summary;
  if (pattern && node.kind === 'string' && node.label === undefined) {
    const length = Math.max(MIN_EXCERPT_LENGTH, room - lineWidth(key) - PUNCTUATION_WIDTH);
    const excerpt = stringAroundMatch(node, pattern, length);
    if (excerpt) return [excerpt];
  }
  return isOpen ? valueSpans(node, limit) : closedSpans(node, limit, room);
}

function withRemarks({ node, added, isOpen, count }: Row, value: Line): Line {
  const remarks: Span[] = [];
  if (node.activate && node.kind !== 'notice' && node.kind !== 'fault') {
    remarks.push(span('lazy', 'accent'));
  }
  if (node.note) remarks.push(span(escapeText(node.note), 'muted'));
  if (added.length > 0 && !isOpen) remarks.push(span(`+${added.length} added`, 'accent'));
  if (remarks.length === 0) return value;

  // A preview runs to the edge of the screen, so remarks go before it.
  const hasPreview = !isScalar(node) && !isOpen && count > 0;
  return hasPreview
    ? [...remarks.map(({ text, tone }) => span(`‹${text}› `, tone)), ...value]
    : [...value, ...remarks.map(({ text, tone }) => span(` ‹${text}›`, tone))];
}

export function rowText(row: Row, options: RowTextOptions): RowText {
  const { settings, pattern, hasJustChanged } = options;
  const node: DiffNode = row.node;
  const marker = markerOf(row);
  const change = node.change ? [span(CHANGE_MARKS[node.change], node.change)] : [];
  const key = [...change, ...keySpans(node.key, settings.keyClip)];
  const described = [
    span(keySeparator(node.key), 'muted'),
    ...withRemarks(row, valueOf(row, key, options)),
  ];
  const value = hasJustChanged ? withTone(described, 'changed') : described;
  if (!pattern) return { marker, key, value };

  const isNumbered = node.key.kind === 'index' || node.key.kind === 'member';
  if (matchesAcrossSpans(node, pattern)) {
    return {
      marker,
      key: isNumbered ? key : withTone(key, 'match'),
      value: isScalar(node) ? withTone(value, 'match') : value,
    };
  }
  return {
    marker,
    key: isNumbered ? key : withMatches(key, pattern),
    value: withMatches(value, pattern),
  };
}
