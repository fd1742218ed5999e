// Opening, closing and adding to rows. All of these take kept rows.
import type { Node } from './node.js';
import type { Addition, Row } from './row.js';

/** Opens `levels` levels from `top` down and closes the rest, at a cost that ignores its size. */
export function openToDepth(top: Row, levels: number): void {
  for (const row of top.keptRows()) {
    row.reach = row === top ? levels : row.parent!.childReach;
    row.override = undefined;
  }
}

/** Opens or closes all of a row's children but the excepted ones, as a rule. */
export function setChildrenOpen(parent: Row, open: boolean, except: ReadonlySet<Row>): void {
  // Kept rows carry their own reach, so only the rows still to be made follow the new rule.
  parent.override = parent.isOpen;
  parent.reach = open ? Math.max(parent.reach, 2) : 1;
  for (const child of parent.kept?.values() ?? []) {
    if (except.has(child)) continue;
    if (open) child.override = true;
    // The rule cannot remember what was open inside the others, so these forget it too.
    else openToDepth(child, 0);
  }
}

/** Opens every row that is on show, and so shows one level more. */
export function openShownRows(root: Row, except: ReadonlySet<Row>): void {
  const shown = [root];
  for (const row of shown) {
    if (row.isOpen) {
      for (const child of row.kept?.values() ?? []) shown.push(child);
      row.reach = Math.max(row.reach, 1) + 1;
    }
    if (!except.has(row)) row.override = true;
  }
}

/** Opens the way to a row. */
export function reveal(row: Row): void {
  for (let ancestor = row.parent; ancestor; ancestor = ancestor.parent) {
    if (!ancestor.isOpen) ancestor.override = true;
  }
}

/** The row itself if it is on show, else the closest row to it that is. */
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

function markExtended(row: Row): void {
  for (let child = row; child.parent; child = child.parent) {
    (child.parent.extended ??= new Set()).add(child);
  }
}

/** Adds rows under `row`, after those added before, and opens it. Gives the new rows. */
export function addRows(row: Row, addition: Addition): Row[] {
  const start = row.added.length;
  const children = [...(row.kept?.values() ?? [])];
  for (const child of children) if (child.index >= start) child.index += addition.nodes.length;
  row.kept = new Map(children.map((child) => [child.index, child]));
  row.setAdditions([...row.additions, addition]);
  row.override = true;
  markExtended(row);
  return addition.nodes.map((_, offset) => {
    const child = row.child(start + offset);
    child.reach = 0;
    return child;
  });
}

/** Puts the result of `node.activate` in the row's place. */
export function showActivated(row: Row, node: Node): void {
  row.setNode(node);
  row.isActivated = true;
  for (const [index, child] of row.kept ?? []) {
    if (index < row.added.length) continue;
    child.isRemoved = true;
    row.kept!.delete(index);
  }
  markExtended(row);
}
