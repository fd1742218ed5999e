import { fitLine, highlight, span, wrapLine, type Line, type Span } from '../text/spans.js';
import type { Tone } from '../text/theme.js';
import { nextRow } from '../tree/motion.js';
import type { ExtensionKind } from '../tree/node.js';
import type { Pattern } from '../tree/pattern.js';
import type { Row } from '../tree/row.js';
import { EXTENSION_KEYS, prospectOf, type Prospect } from '../state/extensions.js';
import type { Tab } from '../state/tab.js';
import { scrollMargin, scrollToCursor } from '../state/viewport.js';
import { hasJustChanged, rowText } from './row-text.js';

const HINT_WIDTH = 3;
const NARROWEST_WITH_HINTS = 30;

function gutterWidth(width: number): number {
  if (width >= NARROWEST_WITH_HINTS) return HINT_WIDTH + 1;
  return width >= 8 ? 1 : 0;
}

/** Deep in a tree, all rows move left together so that the cursor's row stays in sight. */
function indentOf({ settings, cursor }: Tab, row: Row, width: number): number {
  const step = Math.max(1, Math.floor(width / 4));
  const excess = cursor.depth * settings.indent - 2 * step;
  const shift = excess > 0 ? Math.ceil(excess / step) * step : 0;
  return Math.max(0, row.depth * settings.indent - shift);
}

export function markerColumn(tab: Tab, row: Row, width: number): number {
  return gutterWidth(width) + indentOf(tab, row, width) - (tab.wrapsLines ? 0 : tab.pan);
}

function hint(row: Row, kind: ExtensionKind): Span {
  const marks: Record<Prospect, Span> = {
    some: span(EXTENSION_KEYS[kind], 'muted'),
    none: span(' '),
    error: span('!', 'error'),
    slow: span('?', 'changed'),
  };
  return marks[prospectOf(row, kind)];
}

function gutter(tab: Tab, row: Row, width: number, isPinned: boolean): Span[] {
  const isCursor = row === tab.cursor;
  let mark = span(isPinned ? '↑' : ' ', 'muted');
  if (isCursor) mark = span('▌', 'accent');
  if (tab.selection.has(row)) mark = span('●', 'selected');
  if (width < NARROWEST_WITH_HINTS) return gutterWidth(width) > 0 ? [mark] : [];
  if (!isCursor) return [span(' '.repeat(HINT_WIDTH)), mark];
  return [hint(row, 'fields'), hint(row, 'iterate'), hint(row, 'relations'), mark];
}

const toned = (line: Line, tone: Tone): Span[] => line.map(({ text }) => span(text, tone));

/** Each span is matched on its own, a string without its quotes, as the search sees it. */
function withMatches(line: Line, pattern: Pattern | undefined): Line {
  if (!pattern) return line;
  const quoteWidth = ({ tone }: Span) => (tone === 'string' ? 1 : 0);
  const texts = line.map((part) => (quoteWidth(part) ? part.text.slice(1, -1) : part.text));
  return pattern.rangesIn(texts).flatMap((ranges, index) => {
    const part = line[index]!;
    const shift = quoteWidth(part);
    if (part.tone === 'muted' && !/^[\w"]/.test(part.text)) return part;
    return highlight(
      [part],
      ranges.map(([start, end]) => [start + shift, end + shift]),
      'match',
    );
  });
}

function content(tab: Tab, row: Row, width: number): Line {
  const room = tab.wrapsLines ? Infinity : width + tab.pan;
  const text = rowText(row, tab.settings, room);
  const pattern = tab.search?.search.pattern;
  const indent = span(' '.repeat(indentOf(tab, row, width)));
  const rest = withMatches(hasJustChanged(row) ? toned(text.rest, 'changed') : text.rest, pattern);
  const isNumbered = row.node.key.kind === 'index' || row.node.key.kind === 'member';
  let key = isNumbered ? text.key : withMatches(text.key, pattern);
  if (tab.selection.has(row)) key = toned(key, 'selected');
  if (row !== tab.cursor) return [indent, text.marker, ...key, ...rest];
  // The root has no key, so the cursor shows on the start of its value.
  const lit = key.length > 0 ? key : rest.slice(0, 2);
  const cursor = lit.map((part) => (part.tone === 'match' ? part : span(part.text, 'cursor')));
  return [indent, text.marker, ...cursor, ...(key.length > 0 ? rest : rest.slice(2))];
}

function rowLines(tab: Tab, row: Row, width: number, height: number): Line[] {
  const room = width - gutterWidth(width);
  const line = content(tab, row, width);
  if (!tab.wrapsLines) return [fitLine(line, room, tab.pan)];
  const lines = wrapLine(line, room, indentOf(tab, row, width) + 4, height);
  return lines.map((each) => fitLine(each, room));
}

/** The ancestors to draw over the first lines: the outermost, or if too many, the nearest. */
function pinnedRows(shown: readonly Row[], cursor: Row, most: number): Row[] {
  const limit = Math.min(most, shown.indexOf(cursor));
  let count = 0;
  while (count < limit && shown[count]!.depth > count) count++;
  if (count === 0) return [];
  const below = shown[count]!;
  const ancestors = (below.depth >= count ? below : shown[count - 1]!).lineage().slice(0, -1);
  return ancestors.slice(-count);
}

/** Scrolls the cursor into view, and gives the pane's lines. */
export function treeLines(tab: Tab, width: number, height: number): Line[] {
  const heightOf = (row: Row) => (tab.wrapsLines ? rowLines(tab, row, width, height).length : 1);
  scrollToCursor(tab, height, heightOf);

  const shown: Row[] = [];
  const lines: Line[] = [];
  const margin = span(' '.repeat(gutterWidth(width)));
  for (let row: Row | undefined = tab.top; row && lines.length < height; row = nextRow(row)) {
    for (const [index, line] of rowLines(tab, row, width, height - lines.length).entries()) {
      lines.push([...(index === 0 ? gutter(tab, row, width, false) : [margin]), ...line]);
      shown.push(row);
    }
  }
  const pinned = tab.top === tab.root ? [] : pinnedRows(shown, tab.cursor, scrollMargin(height));
  for (const [index, row] of pinned.entries()) {
    if (shown[index] === row) continue;
    lines[index] = [...gutter(tab, row, width, true), ...rowLines(tab, row, width, 1)[0]!];
    shown[index] = row;
  }
  tab.shownRows = shown;
  return lines;
}
