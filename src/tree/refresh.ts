// Reading a tree again while its rows keep their state.
import { attempt, finish } from '../support/task.js';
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

/** The index at which the child's key now stands among `from` up to `to`, or -1. */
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
function refreshRow(row: Row, node: Node): [Row, Node][] {
  const addedBefore = row.added.length;
  row.setNode(node);
  if (addedBefore > 0) row.setAdditions(row.additions.map((each) => rereadAddition(node, each)));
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

/** Rereads `top` and the stored rows below it. Rows that are gone get `isRemoved`. */
export function refresh(top: Row, node: Node = reread(top.node)): void {
  const pending: [Row, Node][] = [[top, node]];
  for (const [row, fresh] of pending) for (const next of refreshRow(row, fresh)) pending.push(next);
}
