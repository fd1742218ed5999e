// Lengauer and Tarjan's algorithm, without recursion. An object's dominator is the nearest object
// that every path from the root to it passes. Inside this file, `v` and `w` are objects by their
// rank in a depth-first search, from 1 for the root, so that 0 can mean none.
import type { ArrayPool } from './array-pool.js';

interface FlowGraph {
  /** The root is object 0. */
  readonly firstEdges: Uint32Array;
  readonly targets: Uint32Array;
  /** 0 for an edge to ignore. */
  readonly isOwning: Uint8Array;
}

interface Dominators {
  /** By object. The root has itself. */
  readonly dominators: Uint32Array;
  /** All objects from position 1 on, each after its dominator. */
  readonly order: Uint32Array;
}

interface Search {
  readonly count: number;
  /** The ranks above this are of cycles that nothing owns. Their edges do not count. */
  readonly searchedCount: number;
  readonly ranks: Uint32Array;
  readonly order: Uint32Array;
  readonly parents: Uint32Array;
  /** To begin with, the lowest rank that has an edge to each. */
  readonly semis: Uint32Array;
  /** How many edges come to each from a higher rank. Only those need to be listed. */
  readonly laterCounts: Uint32Array;
}

function search({ firstEdges, targets, isOwning }: FlowGraph, pool: ArrayPool): Search {
  const count = firstEdges.length - 1;
  const [ranks, order, parents] = [pool.take(), pool.take(), pool.take()];
  const [semis, laterCounts, nextEdges] = [pool.take(), pool.take(), pool.take()];
  let lastRank = 0;

  function enter(object: number, parent: number): number {
    const w = ++lastRank;
    ranks[object] = w;
    order[w] = object;
    parents[w] = semis[w] = parent;
    nextEdges[w] = firstEdges[object]!;
    return w;
  }

  function descend(start: number): void {
    for (let v = start; v >= start;) {
      const end = firstEdges[order[v]! + 1]!;
      let edge = nextEdges[v]!;
      for (; edge < end; edge++) {
        if (!isOwning[edge]) continue;
        const w = ranks[targets[edge]!]!;
        if (w === 0) break;
        if (w < v) laterCounts[w]!++;
        else if (w > v && v < semis[w]!) semis[w] = v;
      }
      nextEdges[v] = edge + 1;
      v = edge < end ? enter(targets[edge]!, v) : parents[v]!;
    }
  }

  descend(enter(0, 0));
  if (lastRank < count) {
    // Unreachable objects become children of the root: first those with no owner, then cycles.
    const hasOwner = new Uint8Array(count);
    for (let object = 0; object < count; object++) {
      if (ranks[object] !== 0) continue;
      for (let edge = firstEdges[object]!; edge < firstEdges[object + 1]!; edge++) {
        if (isOwning[edge]) hasOwner[targets[edge]!] = 1;
      }
    }
    for (let object = 0; object < count; object++) {
      if (ranks[object] === 0 && !hasOwner[object]) descend(enter(object, 1));
    }
  }
  const searchedCount = lastRank;
  for (let object = 0; lastRank < count; object++) if (ranks[object] === 0) enter(object, 1);
  pool.release(nextEdges);
  return { count, searchedCount, ranks, order, parents, semis, laterCounts };
}

/** Lists the edges from higher ranks. Those to `w` end at `ends[w]`, and follow those to `w - 1`. */
function listLaterEdges(
  { firstEdges, targets, isOwning }: FlowGraph,
  { count, searchedCount, ranks, semis, laterCounts: ends }: Search,
) {
  let total = 0;
  for (let w = 1; w <= count; w++) {
    // No edge can lower a semidominator that is the root already.
    const size = semis[w]! > 1 ? ends[w]! : 0;
    ends[w] = total;
    total += size;
  }
  const origins = new Uint32Array(total);
  for (let object = 0; object < count; object++) {
    const v = ranks[object]!;
    if (v > searchedCount) continue;
    for (let edge = firstEdges[object]!, end = firstEdges[object + 1]!; edge < end; edge++) {
      if (!isOwning[edge]) continue;
      const w = ranks[targets[edge]!]!;
      if (w < v && semis[w]! > 1) origins[ends[w]!++] = v;
    }
  }
  return { origins, ends };
}

export function findDominators(graph: FlowGraph, pool: ArrayPool): Dominators {
  const found = search(graph, pool);
  const { count, order, semis, parents: ancestors, ranks: stack } = found;
  const { origins, ends } = listLaterEdges(graph, found);
  const best = pool.take();
  // First the head of a list of those that it semidominates, then its own link in such a list, and
  // at last its dominator.
  const links = pool.take();

  /** The rank with the lowest semidominator on the way up from `v`, among the ranks above `w`. */
  function lowestAbove(v: number, w: number): number {
    let height = 0;
    for (let u = v; ancestors[u]! > w; u = ancestors[u]!) stack[height++] = u;
    while (height > 0) {
      const u = stack[--height]!;
      const ancestor = ancestors[u]!;
      if (semis[best[ancestor]!]! < semis[best[u]!]!) best[u] = best[ancestor]!;
      ancestors[u] = ancestors[ancestor]!;
    }
    return best[v]!;
  }

  for (let w = count; w >= 1; w--) {
    for (let v = links[w]!; v !== 0;) {
      const next = links[v]!;
      const lowest = lowestAbove(v, w);
      links[v] = semis[lowest]! < w ? lowest : w;
      v = next;
    }
    if (w === 1) break;
    let semi = semis[w]!;
    for (let at = ends[w - 1]!; at < ends[w]!; at++) {
      semi = Math.min(semi, semis[lowestAbove(origins[at]!, w)]!);
    }
    semis[w] = semi;
    best[w] = w;
    if (semi === ancestors[w]) {
      links[w] = semi;
    } else {
      links[w] = links[semi]!;
      links[semi] = w;
    }
  }

  pool.release(best, stack, ancestors, ends, origins);
  const dominators = pool.take();
  for (let w = 2; w <= count; w++) {
    if (links[w] !== semis[w]) links[w] = links[links[w]!]!;
    dominators[order[w]!] = order[links[w]!]!;
  }
  pool.release(links, semis);
  return { dominators, order };
}

/** Turns each object's own size into the size of all that it dominates. */
export function accumulate(sizes: Float64Array, { dominators, order }: Dominators): void {
  for (let position = sizes.length; position > 1; position--) {
    const object = order[position]!;
    sizes[dominators[object]!]! += sizes[object]!;
  }
}
