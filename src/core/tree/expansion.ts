// Opening, closing and adding to rows. All of these take stored rows.
import type { Node } from './node.js';
import type { Addition, Row } from './row.js';

/** Opens `levels` levels from `top` down and closes the rest, at a cost independent of its size. */
export function openToDepth(top: Row, levels: number): void {
  for (const row of top.storedRows()) {
    row.openDepth = row === top ? levels : row.parent!.openDepthFor(row.node);
    row.forcedOpen = undefined;
  }
}

/** Opens or closes all of a row's children but those in `except`, without reading them. */
export function setChildrenOpen(parent: Row, open: boolean, except: ReadonlySet<Row>): void {
  // Rows that are not stored lose what was open inside them, so the stored ones do the same.
  if (!open) return openChildrenToDepth(parent, 0, except);
  // Stored rows carry their own depth, so only the rows still to be made inherit the new depth.
  parent.forcedOpen = parent.isOpen;
  parent.openDepth = Math.max(parent.openDepth, 2);
  for (const child of parent.stored?.values() ?? []) {
    if (!except.has(child)) child.forcedOpen = true;
  }
}

/** Opens every row that is visible, and so shows one level more. */
export function openShownRows(root: Row, except: ReadonlySet<Row>): void {
  const shown = [root];
  for (const row of shown) {
    if (row.isOpen) {
      for (const child of row.stored?.values() ?? []) shown.push(child);
      row.openDepth = Math.max(row.openDepth, 1) + 1;
    }
    if (!except.has(row)) row.forcedOpen = true;
  }
}

/** Opens a row's ancestors. */
export function reveal(row: Row): void {
  for (let ancestor = row.parent; ancestor; ancestor = ancestor.parent) {
    if (!ancestor.isOpen) ancestor.forcedOpen = true;
  }
}

/** The row itself if it is visible, else the closest row to it that is. */
export function nearestShown(row: Row): Row {
  const lineage = row.lineage();
  for (const [depth, step] of lineage.entries()) {
    const { parent } = step;
    if (parent && (step.isRemoved || step.index >= parent.count)) {
      return parent.child(Math.min(step.index, parent.count - 1));
    }
    if (depth < row.depth && !step.isOpen) return step;
  }
  return row;
}

function markAltered(row: Row): void {
  for (let child = row; child.parent; child = child.parent) {
    (child.parent.alteredChildren ??= new Set()).add(child);
  }
}

/** Adds rows under `row`, after those added before, and opens it. Gives the new rows. */
export function addRows(row: Row, addition: Addition): Row[] {
  const start = row.added.length;
  const children = [...(row.stored?.values() ?? [])];
  for (const child of children) if (child.index >= start) child.index += addition.nodes.length;
  row.stored = new Map(children.map((child) => [child.index, child]));
  row.setAdditions([...row.additions, addition]);
  row.forcedOpen = true;
  markAltered(row);
  return addition.nodes.map((_, offset) => {
    const child = row.child(start + offset);
    child.openDepth = 0;
    return child;
  });
}

/** Puts the result of `node.activate` in the row's place. */
export function showActivated(row: Row, node: Node): void {
  row.setNode(node);
  row.isActivated = true;
  for (const [index, child] of row.stored ?? []) {
    if (index < row.added.length) continue;
    child.isRemoved = true;
    row.stored!.delete(index);
  }
  markAltered(row);
}

/** Opens `levels` levels from each child down, but not for the children in `except`. */
export function openChildrenToDepth(parent: Row, levels: number, except: ReadonlySet<Row>): void {
  parent.forcedOpen = parent.isOpen;
  parent.openDepth = levels + 1;
  for (const child of parent.stored?.values() ?? []) {
    if (!except.has(child)) openToDepth(child, levels);
  }
}
