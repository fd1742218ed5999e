// Reading a tree again while its rows keep their state.
import { attempt, finish, type Task } from '../task.js';
import type { Key, Node } from './node.js';
import { isSameKey } from './path.js';
import type { Addition, Row } from './row.js';

/** How far from its old place a moved row is looked for. */
const SEARCH_RADIUS = 2000;
const FIND_STEPS = 20;

const reread = (node: Node): Node => node.reread?.() ?? node;

function rereadAddition(node: Node, addition: Addition): Addition {
  // Fields can be read again freely. Queries, iterations and expressions ran once, on request.
  const readFields = addition.origin === 'fields' ? node.extension?.('fields') : undefined;
  return { ...addition, nodes: readFields ? finish(readFields()) : addition.nodes.map(reread) };
}

function keyAt(row: Row, index: number): Key {
  const own = index - row.added.length;
  return (row.added[index] ?? row.node.children!.glance?.(own) ?? row.nodeAt(index)).key;
}

/** The new index of the child with this key, from `from` up to `to`, or -1. */
function newIndexOf(parent: Row, key: Key, near: number, from: number, to: number): number {
  const matches = (index: number) =>
    index >= from && index < to && isSameKey(keyAt(parent, index), key);
  if (matches(near)) return near;
  if (key.kind === 'index' && near >= to) return -1;
  const { children } = parent.node;
  if (key.kind === 'property' && children?.find && to === parent.count) {
    const own = attempt(children.find(key.name), FIND_STEPS) ?? -1;
    return own < 0 ? -1 : own + from;
  }
  for (let distance = 1; distance < SEARCH_RADIUS; distance++) {
    if (matches(near - distance)) return near - distance;
    if (matches(near + distance)) return near + distance;
  }
  return -1;
}

/** Gives the row a fresh node, and its stored children their new places. */
function refreshRow(row: Row, node: Node, relations?: readonly Node[]): [Row, Node][] {
  const addedBefore = row.added.length;
  row.setNode(node);
  const renew = (each: Addition) =>
    relations && each.origin === 'relations'
      ? { ...each, nodes: relations }
      : rereadAddition(node, each);
  if (addedBefore > 0) row.setAdditions(row.additions.map(renew));
  const added = row.added.length;

  const survivors: [Row, Node][] = [];
  const stored = new Map<number, Row>();
  for (const child of row.stored?.values() ?? []) {
    const index =
      child.index < addedBefore
        ? newIndexOf(row, child.node.key, child.index, 0, added)
        : newIndexOf(row, child.node.key, child.index - addedBefore + added, added, row.count);
    if (index < 0 || stored.has(index)) {
      for (const lost of child.storedRows()) lost.isRemoved = true;
      continue;
    }
    const fresh = row.nodeAt(index);
    child.index = index;
    child.isActivated &&= fresh.activate !== undefined;
    stored.set(index, child);
    survivors.push([child, child.isActivated ? reread(child.node) : fresh]);
  }
  row.stored = stored;
  return survivors;
}

/**
 * Rereads `top` and the stored rows below it. Rows that are gone get `isRemoved`. `relations`
 * replace the relations that were added to `top`.
 */
export function refresh(
  top: Row,
  node: Node = reread(top.node),
  relations?: readonly Node[],
): void {
  const pending = refreshRow(top, node, relations);
  for (const [row, fresh] of pending) for (const next of refreshRow(row, fresh)) pending.push(next);
}

const isQueryResult = (row: Row) => row.isActivated && row.node.rerun !== undefined;
const hasRelations = (row: Row) => row.additions.some(({ origin }) => origin === 'relations');

export function hasQueries(top: Row): boolean {
  return top.storedRows().some((row) => isQueryResult(row) || hasRelations(row));
}

/** Runs the opened queries and relations again, each after the record that it belongs to. */
export function* rerunQueries(top: Row): Task {
  const rows = [top];
  for (const row of rows) {
    if (row.isRemoved) continue;
    if (isQueryResult(row)) refresh(row, yield* row.node.rerun!(row.parent?.nodeAt(row.index)));
    if (hasRelations(row)) {
      const findRelations = row.node.extension?.('relations');
      refresh(row, row.node, findRelations ? yield* findRelations() : []);
    }
    for (const child of row.stored?.values() ?? []) rows.push(child);
  }
}
