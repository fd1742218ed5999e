// Moving through the visible rows, which are those whose ancestors are all open.
import type { Task } from '../task.js';
import type { Row } from './row.js';
import { bisect } from '../bisect.js';

export type Direction = 1 | -1;

/** `child` stores the rows that it passes; `peek` does not. */
type Access = 'child' | 'peek';

export function nextRow(from: Row, access: Access = 'child'): Row | undefined {
  if (from.isOpen) return from[access](0);
  for (let row = from; row.parent; row = row.parent) {
    if (row.index + 1 < row.parent.count) return row.parent[access](row.index + 1);
  }
  return undefined;
}

export function lastRow(top: Row, access: Access = 'child'): Row {
  let row = top;
  while (row.isOpen) row = row[access](row.count - 1);
  return row;
}

export function previousRow(from: Row, access: Access = 'child'): Row | undefined {
  const { parent, index } = from;
  return parent && index > 0 ? lastRow(parent[access](index - 1), access) : parent;
}

/** A function that counts the rows before a child, if that needs no reading of each child. */
function rowCounter(parent: Row): ((index: number) => number) | undefined {
  if (parent.childOpenDepth === 0) return (index) => index;
  const { children } = parent.node;
  if (parent.childOpenDepth < Infinity || !children?.rowsBefore) return undefined;
  return (index) => children.rowsBefore!(index - parent.added.length);
}

/** The farthest sibling that is reached without passing a stored row, which has its own state. */
function endOfRun({ parent, index }: Row, direction: Direction): number {
  const passedFirst = direction === 1 ? index : index - 1;
  if (passedFirst < parent!.added.length || parent!.stored?.has(passedFirst)) return index;
  let end = direction === 1 ? parent!.count - 1 : parent!.added.length;
  for (const stored of parent!.stored?.keys() ?? []) {
    if (direction === 1 && stored > index) end = Math.min(end, stored);
    if (direction === -1 && stored < index) end = Math.max(end, stored + 1);
  }
  return end;
}

interface Move {
  readonly row: Row;
  /** How many rows it went: fewer than asked at either end of the tree. */
  readonly moved: number;
}

/** Jumps over as many siblings as `budget` rows allow, by arithmetic. */
function skipSiblings(row: Row, direction: Direction, budget: number): Move {
  const rowsBefore = row.parent && rowCounter(row.parent);
  const far = rowsBefore ? Math.abs(endOfRun(row, direction) - row.index) : 0;
  if (!rowsBefore || far === 0) return { row, moved: 0 };
  const origin = rowsBefore(row.index);
  const distance = (siblings: number) =>
    Math.abs(rowsBefore(row.index + siblings * direction) - origin);
  const near = bisect(1, far + 1, (siblings) => distance(siblings) <= budget) - 1;
  return { row: row.parent.peek(row.index + near * direction), moved: distance(near) };
}

const MIN_ROWS_TO_SKIP = 8;
const ROWS_PER_STEP = 200;

/** Goes `rows` rows down, or up if negative. The resulting row is not stored. */
export function* advance(from: Row, rows: number): Task<Move> {
  const direction = rows < 0 ? -1 : 1;
  const total = Math.abs(rows);
  let row = from;
  let moved = 0;
  for (let steps = 1; moved < total; steps++) {
    const next = direction === 1 ? nextRow(row, 'peek') : previousRow(row, 'peek');
    if (!next) break;
    row = next;
    moved++;
    if (total - moved >= MIN_ROWS_TO_SKIP) {
      const skip = skipSiblings(row, direction, total - moved);
      row = skip.row;
      moved += skip.moved;
    }
    if (steps % ROWS_PER_STEP === 0) yield { label: 'Moving', done: moved, total };
  }
  return { row, moved };
}
