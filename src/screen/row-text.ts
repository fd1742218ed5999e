// What one row of the tree says, from its marker on.
import type { Settings } from '../config/settings.js';
import { clip, escapeText } from '../text/escape.js';
import { plainText, span, type Line, type Span } from '../text/spans.js';
import { closedSpans, isScalar, keySeparator, keySpans, valueSpans } from '../tree/describe.js';
import type { Node } from '../tree/node.js';
import { displayPath } from '../tree/path.js';
import type { Row } from '../tree/row.js';

interface RowText {
  readonly marker: Span;
  readonly key: Line;
  /** The separator, the value and any remarks. */
  readonly rest: Line;
}

const CHANGE_MARKS = { added: '+ ', removed: '- ', changed: '~ ' };
const HIGHLIGHT_MS = 1200;

function markerOf(row: Row): Span {
  if (row.node.activate) return span('▹ ', 'accent');
  if (row.count === 0) return span('  ');
  return span(row.isOpen ? '▾ ' : '▸ ', 'muted');
}

function valueOf(row: Row, limit: number, room: number): Span[] {
  const { node, cycleTarget } = row;
  if (cycleTarget) return [span(`↺ ${clip(displayPath(cycleTarget.keys()), limit)}`, 'accent')];
  const summary = node.summary?.(row.isOpen, Math.min(room, limit));
  if (summary) return [...summary];
  return row.isOpen ? valueSpans(node, limit) : closedSpans(node, limit, room);
}

function describe(row: Row, { keyClip, valueClip }: Settings, room: number): RowText {
  const { node } = row;
  const value = valueOf(row, valueClip, room);
  const remarks: Span[] = [];
  if (node.activate && node.kind !== 'notice') remarks.push(span('lazy', 'accent'));
  if (node.note) remarks.push(span(escapeText(node.note), 'muted'));
  if (row.added.length > 0 && !row.isOpen)
    remarks.push(span(`+${row.added.length} added`, 'accent'));

  // A preview runs to the edge of the screen, so remarks go before it.
  const isLong = !isScalar(node) && !row.isOpen && row.count > 0;
  const rest = isLong
    ? [...remarks.flatMap((remark) => [{ ...remark, text: `‹${remark.text}› ` }]), ...value]
    : [...value, ...remarks.map((remark) => ({ ...remark, text: ` ‹${remark.text}›` }))];
  const change = node.change ? [span(CHANGE_MARKS[node.change], node.change)] : [];
  return {
    marker: markerOf(row),
    key: [...change, ...keySpans(node.key, keyClip)],
    rest: [span(keySeparator(node.key), 'muted'), ...rest],
  };
}

interface Memo {
  readonly node: Node;
  readonly settings: Settings;
  /** Everything else that the text depends on. */
  readonly state: string;
  readonly text: RowText;
  changedAt: number;
  isWatched: boolean;
}

const memos = new WeakMap<Row, Memo>();

/** Has these rows light up if they read differently the next time they are drawn. */
export function watchForChanges(rows: readonly Row[]): void {
  for (const row of rows) {
    const memo = memos.get(row);
    if (memo) memo.isWatched = true;
  }
}

export function hasJustChanged(row: Row): boolean {
  return performance.now() - (memos.get(row)?.changedAt ?? -Infinity) < HIGHLIGHT_MS;
}

/** `room` is how many characters of a preview could be seen. */
export function rowText(row: Row, settings: Settings, room: number): RowText {
  const { node } = row;
  const state = `${row.isOpen} ${row.count} ${node.children?.growing} ${room}`;
  const memo = memos.get(row);
  if (memo?.node === node && memo.settings === settings && memo.state === state) return memo.text;
  const text = describe(row, settings, room);
  const hasChanged = memo?.isWatched && plainText(memo.text.rest) !== plainText(text.rest);
  const changedAt = hasChanged ? performance.now() : (memo?.changedAt ?? -Infinity);
  memos.set(row, { node, settings, state, text, changedAt, isWatched: false });
  return text;
}
