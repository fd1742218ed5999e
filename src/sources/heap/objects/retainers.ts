// Finds an object's retainers. One pass over all edges costs less than keeping a reverse index.
import type { Task } from '#core/task.js';
import type { Heap } from '../analysis/heap.js';
import { EdgeType, NONE, ObjectType, ROOT, type Graph } from '../snapshot/graph.js';
import { entryStep, stepAlong } from './path-steps.js';
import { isProgramObject, isScope } from './roles.js';

const EDGES_PER_STEP = 1 << 20;
const MAX_SORTED = 500;

export interface Retainer {
  readonly object: number;
  /** How it holds the object: `.name`, `[3]`, `.get("a")`, a variable, or `[[inner slot]]`. */
  readonly via: string;
}

/** The object that has this one as its table, or as the store of its elements or properties. */
function storeOwner({ graph, data }: Heap, store: number, slot: string): number {
  const holder = data.holders[store]! - 1;
  return graph.follow(holder, slot) === store ? holder : NONE;
}

/** An edge through an object's store repeats the one that the object has itself. */
function isRepeat(heap: Heap, origin: number): boolean {
  return ['elements', 'properties'].some((slot) => storeOwner(heap, origin, slot) !== NONE);
}

function retainerAt(heap: Heap, edge: number): Retainer {
  const { graph } = heap;
  const origin = graph.origin(edge);
  const collection = storeOwner(heap, origin, 'table');
  const entry = collection === NONE ? undefined : entryStep(graph, collection, edge);
  if (entry) return { object: collection, via: entry.text };
  const via = stepAlong(graph, origin, edge)?.text ?? `[[${graph.edgeName(edge)}]]`;
  const holder = heap.data.holders[origin]! - 1;
  const isClosure = isScope(graph, origin) && graph.type(holder) === ObjectType.closure;
  return { object: isClosure ? holder : origin, via };
}

function* edgesTo(graph: Graph, object: number): Task<number[]> {
  const { targets } = graph.data;
  const edges: number[] = [];
  for (let start = 0; start < targets.length; start += EDGES_PER_STEP) {
    const part = targets.subarray(start, start + EDGES_PER_STEP);
    for (let at = part.indexOf(object); at >= 0; at = part.indexOf(object, at + 1)) {
      const edge = start + at;
      const type = graph.edgeType(edge);
      if (type === EdgeType.shortcut || type === EdgeType.weak) continue;
      // Finding an edge's origin is a search, which only a WeakMap's entry needs.
      if (graph.weakTableId(edge) === 0 || graph.retains(graph.origin(edge), edge)) {
        edges.push(edge);
      }
    }
    yield { label: 'Finding retainers', done: start, total: targets.length };
  }
  return edges;
}

/** The program's own objects come first, unless there are too many to sort. */
export function* findRetainers(heap: Heap, object: number) {
  const { graph } = heap;
  let edges = object === ROOT ? [] : yield* edgesTo(graph, object);
  if (edges.length <= MAX_SORTED) {
    const isOwn = (edge: number) => isProgramObject(graph, retainerAt(heap, edge).object);
    const hasDirectEdge = edges.some((edge) => graph.edgeType(edge) <= EdgeType.property);
    if (hasDirectEdge) edges = edges.filter((edge) => !isRepeat(heap, graph.origin(edge)));
    edges = [...edges.filter(isOwn), ...edges.filter((edge) => !isOwn(edge))];
  }
  return { length: edges.length, at: (index: number) => retainerAt(heap, edges[index]!) };
}
