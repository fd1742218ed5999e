import {
  asData,
  chosenFieldsOf,
  clip,
  closedSpans,
  createPacer,
  escapeText,
  extraColumns,
  firstItems,
  fitLine,
  hasNamedRecords,
  isRecord,
  isSequence,
  keySpans,
  lineWidth,
  plainStep,
  queryEngine,
  startAndSpread,
  span,
  type Lens,
  type LensContext,
  type Line,
  type Node,
} from '#lens/kit.js';
import { closingNotices, paint, type Lines } from './support/lines.js';
import { fieldsOf } from './support/records.js';

/** The columns are laid out for this many of the first rows, and as many from all over. */
const SAMPLE_ROWS = 100;
const MAX_COLUMNS = 100;
const MAX_CELL_WIDTH = 40;
const MAX_NAME_WIDTH = 60;
const MIN_KEY_WIDTH = 20;
const GAP = '  ';
const MAY_BE_NUMBER = ['number', 'bigint', 'string', 'null', 'undefined'];

interface Column {
  readonly heading: Line;
  width: number;
  isNumeric: boolean;
}

const hasCells = (row: Node) => isRecord(row) || isSequence(row);

function cellsOf(row: Node): Map<string, Node> | undefined {
  if (!hasCells(row)) return undefined;
  const cells = fieldsOf(asData(row), MAX_COLUMNS);
  for (const cell of extraColumns(row, (name) => !cells.has(name))) {
    cells.set(String(plainStep(cell.key)), cell);
  }
  return cells;
}

const nameSpans = (name: string): Line => [span(escapeText(clip(name, MAX_NAME_WIDTH)), 'key')];

function rowName({ key }: Node): Line {
  if (key.kind !== 'property' || key.name === '') return keySpans(key, MAX_CELL_WIDTH);
  return nameSpans(key.name);
}

function cellSpans(cell: Node): Line {
  const node = asData(cell);
  if (node.kind !== 'string' || node.label !== undefined) return closedSpans(node, MAX_CELL_WIDTH);
  return [span(escapeText(clip(node.text(MAX_CELL_WIDTH + 1), MAX_CELL_WIDTH)), 'string')];
}

function widen(column: Column, content: Line, maxWidth: number): void {
  column.width = Math.max(column.width, Math.min(lineWidth(content), maxWidth));
}

interface Layout {
  readonly keys: Column;
  readonly columns: Map<string, Column>;
}

function* layOut(table: Node, paneWidth: number): Lines<Layout> {
  const count = table.children?.count ?? 0;
  const keys = { heading: [span('#', 'muted')], width: 1, isNumeric: isSequence(table) };
  const columns = new Map<string, Column>();
  const maxKeyWidth = Math.max(
    MIN_KEY_WIDTH,
    Math.min(MAX_NAME_WIDTH, Math.floor(paneWidth * 0.4)),
  );
  const withStrings = new Set<string>();
  const isDue = createPacer();
  for (const index of startAndSpread(count, SAMPLE_ROWS)) {
    const row = table.children!.at(index);
    if (row.isMetadata) continue;
    widen(keys, rowName(row), maxKeyWidth);
    for (const [name, cell] of cellsOf(row) ?? []) {
      if (!columns.has(name) && columns.size < MAX_COLUMNS) {
        const heading = nameSpans(name);
        columns.set(name, { heading, width: Math.max(1, lineWidth(heading)), isNumeric: true });
      }
      const column = columns.get(name);
      if (!column) continue;
      widen(column, cellSpans(cell), MAX_CELL_WIDTH);
      const { kind } = asData(cell);
      if (kind === 'string') withStrings.add(name);
      column.isNumeric &&= MAY_BE_NUMBER.includes(kind);
    }
    if (isDue()) yield;
  }
  if (withStrings.size > 0) {
    const { quantityColumns, withoutWaiting } = queryEngine();
    const quantities = yield* withoutWaiting(
      quantityColumns(table, [...withStrings]),
      (step) => step,
    );
    for (const name of withStrings) columns.get(name)!.isNumeric &&= quantities.has(name);
  }
  const place = (name: string) => chosenFieldsOf(table)?.indexOf(name) ?? 0;
  return { keys, columns: new Map([...columns].sort(([a], [b]) => place(a) - place(b))) };
}

/** A number is never cut: with digits missing it would read as another number. */
function aligned(content: Line, column: Column): Line {
  const fitted = column.isNumeric ? content : fitLine(content, column.width);
  const padding = span(' '.repeat(Math.max(0, column.width - lineWidth(fitted))));
  return column.isNumeric ? [padding, ...fitted] : [...fitted, padding];
}

function rowCells(row: Node, { keys, columns }: Layout): Line[] {
  const line = [aligned(rowName(row), keys)];
  const cells = cellsOf(row);
  if (!cells) return [...line, closedSpans(row, 500)];
  for (const [name, column] of columns) {
    const cell = cells.get(name);
    line.push(aligned(cell ? cellSpans(cell) : [], column));
    cells.delete(name);
  }
  // Fields that the sample did not have follow the columns.
  for (const [name, cell] of cells) line.push([...nameSpans(name), span(': '), ...cellSpans(cell)]);
  if (row.children && row.children.count > MAX_COLUMNS) line.push([span('…', 'muted')]);
  return line;
}

function* tableLines(context: LensContext): Lines {
  const [node, { colors }] = [asData(context.node), context];
  const join = (cells: Line[]) =>
    cells
      .map((cell) => paint(cell, colors))
      .join(GAP)
      .trimEnd();
  const layout = yield* layOut(node, context.width);
  const all = [layout.keys, ...layout.columns.values()];
  yield colors.bold(join(all.map((column) => aligned(column.heading, column))));
  yield colors.muted(all.map(({ width }) => '─'.repeat(width)).join(GAP));
  for (let index = 0; node.children && index < node.children.count; index++) {
    const row = node.children.at(index);
    yield row.isMetadata ? undefined : join(rowCells(row, layout));
  }
  yield* closingNotices(context);
}

const isTable = (node: Node) =>
  isSequence(node) ? firstItems(node, 5).some(hasCells) : hasNamedRecords(node);

export const tableLens: Lens = {
  name: 'Table',
  lazy: true,
  headerLines: 2,
  when: (_value, { node }) => isTable(asData(node)),
  render: (_value, context) => tableLines(context),
};
