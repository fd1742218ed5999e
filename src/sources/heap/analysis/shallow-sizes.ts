import { EdgeType, ObjectType, ROOT, type Graph } from '../snapshot/graph.js';
import type { ArrayPool } from './array-pool.js';

/** Special values in `owners`. Any other value is 1 + the only owner. */
const NOT_A_PART = 0;
const UNCLAIMED = 0x7fffffff;
const SHARED = 0x7ffffffe;

function isPart(graph: Graph, object: number): boolean {
  const type = graph.type(object);
  if (type === ObjectType.hidden || type === ObjectType.array) return true;
  return type === ObjectType.native && graph.is(object, 'system / ExternalStringData');
}

function findOwners(graph: Graph, owners: Uint32Array): void {
  const { firstEdges, edgeTypes, targets } = graph.data;
  for (let object = 0; object < graph.count; object++) {
    if (isPart(graph, object)) owners[object] = UNCLAIMED;
  }
  const pending: number[] = [];
  function claimParts(object: number, owner: number): void {
    for (let edge = firstEdges[object]!, end = firstEdges[object + 1]!; edge < end; edge++) {
      const target = targets[edge]!;
      const claim = owners[target]!;
      if (claim === NOT_A_PART || claim === SHARED || claim === owner) continue;
      if (edgeTypes[edge] === EdgeType.weak) continue;
      owners[target] = claim === UNCLAIMED ? owner : SHARED;
      pending.push(target);
    }
  }
  for (let object = 0; object < graph.count; object++) {
    if (owners[object] !== NOT_A_PART) continue;
    claimParts(object, object + 1);
    while (pending.length > 0) {
      const part = pending.pop()!;
      claimParts(part, owners[part]!);
    }
  }
}

/**
 * Each object's size with the inner parts that only it has, such as a Map's table, as DevTools
 * counts it. A snapshot taken to show V8's internals has no program roots, and keeps them apart.
 */
export function shallowSizes(graph: Graph, pool: ArrayPool): Float64Array {
  const sizes = graph.data.selfSizes.slice();
  const isProgramRoot = (object: number) =>
    graph.type(object) !== ObjectType.synthetic || graph.is(object, '(Document DOM trees)');
  if (![...graph.edges(ROOT)].some((edge) => isProgramRoot(graph.target(edge)))) return sizes;

  const owners = pool.take();
  findOwners(graph, owners);
  for (let part = 0; part < graph.count; part++) {
    const claim = owners[part]!;
    if (claim === NOT_A_PART || claim >= SHARED) continue;
    const owner = claim - 1;
    if (owner === ROOT || graph.type(owner) === ObjectType.synthetic) continue;
    sizes[owner]! += sizes[part]!;
    sizes[part] = 0;
  }
  pool.release(owners);
  return sizes;
}
