// Whether writing each shared object in full, at every place, would blow the output up.
import type { Node } from '../tree/node.js';
import { MAX_COMPUTED_DEPTH, MAX_DEPTH } from '../tree/nodes.js';
import { dataOf, isCollection, type Collection } from './data.js';
import { createPacer } from './walking.js';

/** The output may always have this many values for each value of the data. */
const ALLOWED_GROWTH = 100;
/** And it may always have this many in all. Without cycles, repeats are more likely to be meant. */
const ALLOWED_VALUES = { withCycles: 2_000_000, withoutCycles: 50_000_000 };

/** Work that pauses. */
export type Pausing<Result> = Generator<undefined, Result>;

/** The node as a list or a record, unless it has its own JSON text. */
export function collectionOf(node: Node): Collection | undefined {
  if (!node.children || node.json) return undefined;
  const data = dataOf(node);
  return isCollection(data) ? data : undefined;
}

/** The node's identity, if it can stand in several places. Not a heap's objects, whose depth is limited. */
export function sharedIdentity({ identity }: Node): object | undefined {
  return typeof identity === 'object' ? identity : undefined;
}

/** One list or record. */
interface Vertex {
  valueCount: number;
  readonly inner: { readonly vertex: Vertex; readonly isComputed: boolean }[];
  isOpen: boolean;
}

interface Graph {
  readonly root: Vertex;
  readonly valueCount: number;
}

/** Reads each list and record once. `undefined` if they have more than `mostValues` in all. */
function* readGraph(node: Node, mostValues: number): Pausing<Graph | undefined> {
  const isDue = createPacer();
  const newVertex = (): Vertex => ({ valueCount: 0, inner: [], isOpen: false });
  const root = newVertex();
  const vertices = new Map([[sharedIdentity(node), root]]);
  let level = [{ node, vertex: root, computedDepth: 0 }];
  let valueCount = 0;
  for (let depth = 0; level.length > 0 && depth <= MAX_DEPTH; depth++) {
    const next: typeof level = [];
    for (const { node, vertex, computedDepth } of level) {
      const data = dataOf(node);
      for (const entry of isCollection(data) ? data.entries() : []) {
        if (isDue()) yield;
        if (!entry) continue;
        vertex.valueCount++;
        if (++valueCount > mostValues) return undefined;
        const isComputed = entry.node.computed === true;
        if (isComputed && computedDepth >= MAX_COMPUTED_DEPTH) continue;
        const identity = sharedIdentity(entry.node);
        let inner = identity && vertices.get(identity);
        if (!inner && collectionOf(entry.node)) {
          inner = newVertex();
          if (identity) vertices.set(identity, inner);
          next.push({
            node: entry.node,
            vertex: inner,
            computedDepth: computedDepth + +isComputed,
          });
        }
        if (inner) vertex.inner.push({ vertex: inner, isComputed });
      }
    }
    level = next;
  }
  return { root, valueCount };
}

const STEPS_PER_PAUSE = 50_000;

/** Follows the graph as a writer would, and stops once it has counted more values than the limit. */
function* writesMoreThan(
  limits: typeof ALLOWED_VALUES,
  root: Vertex,
  rowLevels: number,
): Pausing<boolean> {
  let limit = limits.withoutCycles;
  const path = [{ vertex: root, next: 0, computedDepth: 0 }];
  root.isOpen = rowLevels === 0;
  let valueCount = root.valueCount;
  for (let steps = 1; path.length > 0 && valueCount <= limit; steps++) {
    if (steps % STEPS_PER_PAUSE === 0) yield;
    const top = path.at(-1)!;
    const edge = top.vertex.inner[top.next++];
    if (!edge) {
      path.pop()!.vertex.isOpen = false;
      continue;
    }
    const { vertex, isComputed } = edge;
    const computedDepth = top.computedDepth + Number(isComputed);
    if (vertex.isOpen) limit = limits.withCycles;
    if (vertex.isOpen || computedDepth > MAX_COMPUTED_DEPTH || path.length > MAX_DEPTH) continue;
    vertex.isOpen = path.length >= rowLevels;
    valueCount += vertex.valueCount;
    path.push({ vertex, next: 0, computedDepth });
  }
  return valueCount > limit;
}

/**
 * `undefined` if the node has more than `mostValues`. The first `rowLevels` levels are the list and
 * the rows of JSON Lines or CSV, which are written again where a cell leads back to them.
 */
export function* blowsUp(
  node: Node,
  rowLevels: number,
  mostValues: number,
): Pausing<boolean | undefined> {
  const graph = yield* readGraph(node, mostValues);
  if (!graph) return undefined;
  const inProportion = graph.valueCount * ALLOWED_GROWTH;
  const withCycles = Math.max(ALLOWED_VALUES.withCycles, inProportion);
  const withoutCycles = Math.max(ALLOWED_VALUES.withoutCycles, inProportion);
  return yield* writesMoreThan({ withCycles, withoutCycles }, graph.root, rowLevels);
}

/** Whether the node is so small that it can be repeated at any number of places. */
export function* isSmall(node: Node): Pausing<boolean> {
  const limits = { withCycles: ALLOWED_GROWTH, withoutCycles: ALLOWED_GROWTH };
  const graph = yield* readGraph(node, ALLOWED_GROWTH);
  return graph !== undefined && !(yield* writesMoreThan(limits, graph.root, 0));
}
