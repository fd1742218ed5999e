import type { ListResult } from '../state/list-view.js';
import type { Tab } from '../state/tab.js';
import {
  fitLine,
  fitLineEnd,
  highlight,
  lineWidth,
  padLine,
  plainText,
  span,
  type Line,
  type Span,
} from '#core/text/spans.js';
import { padText, textWidth } from '#core/text/width.js';
import { closedSpans } from '#core/tree/describe.js';
import type { Row } from '#core/tree/row.js';
import { barText } from './cells.js';
import type { CellModel, RecordModel, TablePaneModel } from './models.js';
import {
  CELL_GAP,
  columnSlots,
  contentOf,
  groupOf,
  headingOf,
  keyText,
  keyWidth,
  type ColumnSlot,
} from './table-geometry.js';
import { queryEngine } from '#query/engine.js';
import { continuationLines } from './continuation.js';

const MAX_BAR_WIDTH = 50;
const PERCENT_WIDTH = 6;

/** Numbers stand at the right of their column. */
function fitted(text: Line, { width, column }: ColumnSlot): Line {
  const cut = fitLine(text, width);
  return column.isNumeric
    ? [span(' '.repeat(width - lineWidth(cut))), ...cut]
    : padLine(cut, width);
}

/**
 * A bar that compares a group with the largest: by the figure under the cursor, or else by its
 * count, with its share of all records.
 */
function barCell(
  { query, columns }: ListResult,
  row: Row,
  count: number,
  room: number,
): CellModel[] {
  const width = Math.min(MAX_BAR_WIDTH, room - PERCENT_WIDTH - CELL_GAP);
  if (width < 1) return [];
  const { figureIndex, field = [], isNumeric } = columns.current ?? {};
  function barOf(value: number, largest: number): Span {
    const bar = value ? barText(Math.min(1, Math.abs(value) / largest), width) : '';
    return span(bar, value < 0 ? 'removed' : 'accent');
  }
  if (figureIndex !== undefined && isNumeric) {
    const value = Number(queryEngine().fieldNode(row.node, field)?.value());
    return [{ isCursor: false, text: [barOf(value, query.largestOfGroups(figureIndex))] }];
  }
  const percent = (100 * count) / Math.max(1, query.groupedCount);
  const share = `${percent.toFixed(1)}%`.padStart(PERCENT_WIDTH) + ' '.repeat(CELL_GAP);
  return [{ isCursor: false, text: [span(share, 'muted'), barOf(count, query.largestOfGroups())] }];
}

function cellsOf(tab: Tab, row: Row, slots: readonly ColumnSlot[], paneWidth: number): CellModel[] {
  const { result } = tab.list!;
  const [first] = slots;
  const isCursor = row === tab.cursor;
  const contents = slots.map(({ column }) => contentOf(result, row, column));
  // A line of text among records, the damage of a file or a query's next page has no cells.
  const hasNoCells = !row.node.children && contents.every((text) => text.length === 0);
  if (first && hasNoCells) {
    const room = paneWidth - first.start;
    return [{ isCursor, text: fitLine(closedSpans(row.node, room), room) }];
  }
  const matches = tab.search?.pattern.rangesIn(contents.map(plainText));
  const cells = slots.map((slot, index) => ({
    isCursor: isCursor && slot.index === result.columns.cursor,
    text: fitted(highlight(contents[index]!, matches?.[index] ?? [], 'match'), slot),
  }));
  const group = groupOf(result, row);
  const last = slots.at(-1);
  if (!group || !last) return cells;
  return [
    ...cells,
    ...barCell(result, row, group.count, paneWidth - last.start - last.width - CELL_GAP),
  ];
}

function continuationModel(row: Row, part: number, keys: number, paneWidth: number): RecordModel {
  const text = fitLine(continuationLines(row)[part - 1] ?? [], paneWidth - keys - CELL_GAP - 1);
  const cells = [{ isCursor: false, text }];
  return {
    id: `${row.index}.${part}`,
    isCursor: false,
    isSelected: false,
    key: ' '.repeat(keys),
    cells,
  };
}

export function tablePaneModel(tab: Tab, width: number): TablePaneModel {
  const { result } = tab.list!;
  const slots = columnSlots(tab, width);
  const keys = keyWidth(tab, width);
  const lines = tab.viewport.lines.filter(({ row }) => row.parent);
  const records = lines.map(({ row, part }): RecordModel => {
    if (part > 0) return continuationModel(row, part, keys, width);
    // Keys that are paths or scoped names differ at their ends.
    const key = plainText(fitLineEnd([span(keyText(result, row))], keys));
    const isNumbered = row.node.key.kind === 'index' || row.node.key.kind === 'member';
    return {
      id: String(row.index),
      isCursor: row === tab.cursor,
      isSelected: tab.selection.has(row),
      key: isNumbered ? ' '.repeat(keys - textWidth(key)) + key : padText(key, keys),
      cells: cellsOf(tab, row, slots, width),
    };
  });
  const cells = slots.map((slot) => ({
    isCursor: slot.index === result.columns.cursor,
    text: fitted(headingOf(result, slot.column), slot),
  }));
  const hasHeader = records.length < tab.viewport.lines.length;
  return {
    kind: 'table',
    width,
    header: hasHeader ? { keyWidth: keys, cells } : undefined,
    records,
  };
}
