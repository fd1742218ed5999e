// How wide a table's columns are, and which of them are in view.
import type { Column } from '#query/query-bundle.js';
import type { ListResult } from '../state/list-view.js';
import { queryEngine } from '#query/engine.js';
import type { Tab } from '../state/tab.js';
import { clip, escapeText } from '#core/text/escape.js';
import { lineWidth, plainText, span, type Line } from '#core/text/spans.js';
import { textWidth } from '#core/text/width.js';
import { keySpans } from '#core/tree/describe.js';
import type { Row } from '#core/tree/row.js';
import { cellText } from './cells.js';
import { groupDigits } from '#core/text/numbers.js';

export const CELL_GAP = 2;
/** For the mark of the cursor or the selection. */
const MARK_WIDTH = 1;
const MIN_CUT_WIDTH = 4;
const MAX_NAME_LENGTH = 200;

/** A column on the screen. */
export interface ColumnSlot {
  readonly index: number;
  readonly column: Column;
  readonly start: number;
  readonly width: number;
}

/** Its name, with an arrow if the rows are sorted by it. */
export function headingOf({ query }: ListResult, column: Column): Line {
  const { fieldText } = queryEngine();
  const sort = query.steps.findLast((step) => step.kind === 'sort' || step.kind === 'group');
  const isSorted = sort?.kind === 'sort' && fieldText(sort.field) === fieldText(column.field);
  const name = span(escapeText(clip(column.name || 'value', MAX_NAME_LENGTH)), 'type');
  return isSorted ? [name, span(sort.descending ? ' ▼' : ' ▲', 'accent')] : [name];
}

/** The group that a row stands for, if the rows are groups. */
export function groupOf({ query, root }: ListResult, row: Row): { count: number } | undefined {
  const index = row.index - root.added.length;
  return query.isGrouped && index >= 0 ? query.groupAt(index) : undefined;
}

/** How much of an ISO time tells one span from the next. */
const SPAN_TEXT_LENGTHS = { year: 4, month: 7, day: 10, hour: 16, minute: 16, second: 19 };

/** `2024-03-01 10:05Z` for a minute, `2024-03` for a month. */
function withoutZeroParts(cell: Line, timeSpan: keyof typeof SPAN_TEXT_LENGTHS): Line {
  const iso = plainText(cell);
  if (!/^\d{4}-.*Z$/.test(iso)) return cell;
  const start = iso.slice(0, SPAN_TEXT_LENGTHS[timeSpan]);
  return [span(start.includes('T') ? `${start.replace('T', ' ')}Z` : start)];
}

export function contentOf(result: ListResult, row: Row, column: Column): Line {
  const group = groupOf(result, row);
  if (group && column.field[0] === 'count') return [span(groupDigits(group.count), 'number')];
  const figure = column.formatFigure && queryEngine().fieldNode(row.node, column.field)?.value();
  if (typeof figure === 'number') return [span(column.formatFigure!(figure), 'number')];
  const text = cellText(row, column);
  if (column.groupedBy?.span) return withoutZeroParts(text, column.groupedBy.span);
  return group && text.length === 0 ? [span('""', 'muted')] : text;
}

function shownRecords({ viewport }: Tab): Row[] {
  return viewport.lines.map(({ row }) => row).filter((row) => row.parent);
}

/** Groups are numbered only by their place, which says nothing. */
export function keyText(result: ListResult, { node }: Row): string {
  return result.query.isGrouped ? '' : plainText(keySpans(node.key, MAX_NAME_LENGTH));
}

/** Indexes get the width of the last one, so that scrolling does not shift the table. */
export function keyWidth(tab: Tab, paneWidth: number): number {
  const { result } = tab.list!;
  if (result.query.isGrouped) return 0;
  const widths = shownRecords(tab).map((row) => textWidth(keyText(result, row)));
  const lastIndex = String(Math.max(0, (result.query.list.children?.count ?? 0) - 1));
  return Math.min(Math.max(lastIndex.length, ...widths), Math.floor(paneWidth / 3));
}

/** What the heading and the rows in view need of a column. */
function neededWidth(tab: Tab, column: Column): number {
  const { result } = tab.list!;
  const lines = [
    headingOf(result, column),
    ...shownRecords(tab).map((row) => contentOf(result, row, column)),
  ];
  return Math.max(...lines.map(lineWidth));
}

/** The first column, then as many as fit from `first` on. The last may be cut. */
export function columnSlots(
  tab: Tab,
  paneWidth: number,
  first = tab.list!.result.columns.firstScrolled,
): ColumnSlot[] {
  const { columns } = tab.list!.result;
  const keys = keyWidth(tab, paneWidth);
  let start = MARK_WIDTH + (keys > 0 ? keys + CELL_GAP : 1);
  const share = Math.max(
    MIN_CUT_WIDTH,
    Math.floor((paneWidth - start) * (columns.all.length > 2 ? 0.4 : 0.6)),
  );
  const slots: ColumnSlot[] = [];
  for (let index = 0; index < columns.all.length; index = Math.max(index + 1, first)) {
    const column = columns.all[index]!;
    const room = paneWidth - start;
    const wanted = Math.max(columns.widthOf(column), neededWidth(tab, column));
    // Nothing comes after the last column, so it can have all that is left.
    const width = Math.min(wanted, room, index === columns.all.length - 1 ? room : share);
    if (width < Math.min(wanted, MIN_CUT_WIDTH)) break;
    slots.push({ index, column, start, width });
    start += width + CELL_GAP;
  }
  return slots;
}

/** The least scrolling that shows the cursor's column, uncut if that can be. */
export function firstColumnFor(tab: Tab, paneWidth: number): number {
  const { cursor, firstScrolled, all } = tab.list!.result.columns;
  if (cursor === 0) return 1;
  let first = Math.min(firstScrolled, cursor);
  for (; first < cursor; first++) {
    const slots = columnSlots(tab, paneWidth, first);
    const slot = slots.find(({ index }) => index === cursor);
    const endsInView = slot && slot.start + slot.width < paneWidth;
    const isWideLast = slot && cursor === all.length - 1 && slot.width * 2 >= paneWidth;
    if (endsInView || isWideLast) break;
  }
  return first;
}
