import { availabilityOf, EXTENSION_KEYS } from '../state/extensions.js';
import type { Tab } from '../state/tab.js';
import type { ViewportLine } from '../state/viewport.js';
import { fitLine, lineWidth, span, wrapLine, type Line, type Span } from '#core/text/spans.js';
import type { ExtensionKind } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';
import type { ExtensionHint, RowModel, TreePaneModel } from './models.js';
import { rowText } from './row-text.js';
import { gutterWidth, hasRoomForHints, indentOf } from './tree-geometry.js';
import { continuationLines } from './continuation.js';

interface PaneSize {
  readonly width: number;
  readonly height: number;
}

type Parts = Pick<RowModel, 'indent' | 'marker' | 'key' | 'value'>;

/** A span that remembers its part through cutting and wrapping. Untagged ones are the value's. */
type TaggedSpan = Span & { readonly part?: keyof Parts };

const WRAP_INDENT = 4;
const NO_HINTS: readonly ExtensionHint[] = [];

function splitIntoParts(line: readonly TaggedSpan[]): Parts {
  const spansOf = (wanted: keyof Parts) => line.filter(({ part = 'value' }) => part === wanted);
  return {
    indent: lineWidth(spansOf('indent')),
    marker: spansOf('marker'),
    key: spansOf('key'),
    value: spansOf('value'),
  };
}

/** The row's lines, cut or wrapped to the pane. */
function layOutRow(tab: Tab, row: Row, { width, height }: PaneSize): Parts[] {
  const { wrapsLines, pan } = tab.viewport;
  const indent = indentOf(tab, row, width);
  const lineRoom = width - gutterWidth(width);
  const wrappedRoom = Math.max(1, lineRoom - indent - WRAP_INDENT) * height;
  const { marker, key, value } = rowText(row, {
    settings: tab.settings,
    room: wrapsLines ? wrappedRoom : Math.max(1, lineRoom + pan - indent),
    pattern: tab.search?.pattern,
    hasJustChanged: tab.highlights.has(row),
  });
  // The root has no key, so the start of its value stands in for one and shows the cursor.
  const keyLength = key.length > 0 ? key.length : 2;
  const tagged = (part: keyof Parts, line: Line) => line.map((each) => ({ ...each, part }));
  const text = [...key, ...value];
  const line = [
    ...tagged('indent', [span(' '.repeat(indent))]),
    ...tagged('marker', [marker]),
    ...tagged('key', text.slice(0, keyLength)),
    ...text.slice(keyLength),
  ];
  const margin = tagged('indent', [span(' '.repeat(indent + WRAP_INDENT))]);
  const below = continuationLines(row).map((each) => [...margin, ...each]);
  const lines = wrapsLines ? wrapLine(line, lineRoom, indent + WRAP_INDENT, height) : [line];
  return [...lines, ...below].map((each) =>
    splitIntoParts(fitLine(each, lineRoom, wrapsLines ? 0 : pan)),
  );
}

interface LaidOutRow {
  readonly id: number;
  /** All that the lines depend on. */
  readonly inputs: readonly unknown[];
  readonly lines: readonly Parts[];
  /** The latest model of each line. */
  readonly models: RowModel[];
}

/** Most rows of a frame are as they were in the last, and then reuse their models. */
const laidOutRows = new WeakMap<Row, LaidOutRow>();
let nextRowId = 0;

function laidOut(tab: Tab, row: Row, size: PaneSize): LaidOutRow {
  const { viewport } = tab;
  const inputs = [
    row.node,
    row.isOpen,
    row.count,
    row.node.continuation?.().length,
    row.node.children?.growing,
    tab.settings,
    tab.search?.pattern,
    tab.highlights.has(row),
    indentOf(tab, row, size.width),
    size.width,
    viewport.pan,
    viewport.wrapsLines && size.height,
  ];
  const earlier = laidOutRows.get(row);
  if (earlier?.inputs.every((input, index) => input === inputs[index])) return earlier;
  const id = earlier?.id ?? nextRowId++;
  const fresh = { id, inputs, lines: layOutRow(tab, row, size), models: [] };
  laidOutRows.set(row, fresh);
  return fresh;
}

export function rowHeight(tab: Tab, row: Row, size: PaneSize): number {
  if (tab.viewport.wrapsLines) return laidOut(tab, row, size).lines.length;
  return 1 + continuationLines(row).length;
}

function hintsFor(row: Row): ExtensionHint[] {
  // A value has relations or retainers, never both, so they share a cell.
  const last: ExtensionKind = row.node.unbounded ? 'retainers' : 'relations';
  const kinds: ExtensionKind[] = ['fields', 'iterate', last];
  return kinds.map((kind) => ({
    key: EXTENSION_KEYS[kind],
    availability: availabilityOf(row, kind),
  }));
}

function rowModel(tab: Tab, { row, part, isPinned }: ViewportLine, size: PaneSize): RowModel {
  const { id, lines, models } = laidOut(tab, row, size);
  const isCursor = row === tab.cursor;
  const isSelected = tab.selection.has(row);
  const earlier = models[part];
  const isUnchanged =
    earlier?.isCursor === isCursor &&
    earlier.isSelected === isSelected &&
    earlier.isPinned === isPinned;
  if (isUnchanged) return earlier;

  const isContinuation = part > 0;
  const hasHints = isCursor && !isContinuation && hasRoomForHints(size.width);
  const model = {
    id: `${id}.${isPinned ? 'pinned' : part}`,
    isCursor,
    isSelected,
    isPinned,
    isContinuation,
    hints: hasHints ? hintsFor(row) : NO_HINTS,
    ...lines[part]!,
  };
  models[part] = model;
  return model;
}

export function treePaneModel(tab: Tab, size: PaneSize): TreePaneModel {
  return {
    kind: 'tree',
    width: size.width,
    gutterWidth: gutterWidth(size.width),
    rows: tab.viewport.lines.map((line) => rowModel(tab, line, size)),
  };
}
