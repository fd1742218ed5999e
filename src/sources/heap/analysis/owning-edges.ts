// Which edges count for retained sizes. The rules are those of Chrome DevTools.
import { EdgeType, ROOT, type Graph } from '../snapshot/graph.js';
import type { ArrayPool } from './array-pool.js';

/** Marks the objects that are reachable from the program's globals. */
function markProgramObjects(graph: Graph, pool: ArrayPool): Uint8Array {
  const { firstEdges, edgeTypes, targets } = graph.data;
  const isMarked = new Uint8Array(graph.count);
  const stack = pool.take();
  let height = 0;
  for (const edge of graph.edges(ROOT)) {
    const target = targets[edge]!;
    const isGlobal = edgeTypes[edge] === EdgeType.shortcut;
    if (isMarked[target] || !(isGlobal || graph.is(target, '(Document DOM trees)'))) continue;
    isMarked[target] = 1;
    stack[height++] = target;
  }
  while (height > 0) {
    const object = stack[--height]!;
    for (let edge = firstEdges[object]!, end = firstEdges[object + 1]!; edge < end; edge++) {
      const target = targets[edge]!;
      if (isMarked[target] || edgeTypes[edge] === EdgeType.weak) continue;
      isMarked[target] = 1;
      stack[height++] = target;
    }
  }
  pool.release(stack);
  return isMarked;
}

/**
 * 1 for each edge that counts. Besides those that retain nothing, it leaves out shortcuts, which
 * repeat other edges, and edges from the engine or a debugger to what the program holds anyway.
 */
export function owningEdges(graph: Graph, pool: ArrayPool): Uint8Array {
  const { firstEdges, edgeTypes, targets } = graph.data;
  const isOfProgram = markProgramObjects(graph, pool);
  const isOwning = new Uint8Array(targets.length);
  for (let object = 0; object < graph.count; object++) {
    const isOutsider = object !== ROOT && !isOfProgram[object];
    for (let edge = firstEdges[object]!, end = firstEdges[object + 1]!; edge < end; edge++) {
      const target = targets[edge]!;
      if (target === object || (isOutsider && isOfProgram[target])) continue;
      if (edgeTypes[edge] === EdgeType.shortcut && object !== ROOT) continue;
      if (graph.retains(object, edge)) isOwning[edge] = 1;
    }
  }
  return isOwning;
}
