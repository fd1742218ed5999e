import { isCodeOrShape, isScope, isSystem } from '../objects/roles.js';
import { EdgeType, NONE, ObjectType, ROOT, type Graph } from '../snapshot/graph.js';
import type { ArrayPool } from './array-pool.js';

const MIN_CONTEXT_EDGES = 100;
const STACK_ROOTS = new Set(['(Stack roots)', '(Handle scope)']);

/** What a pass follows: `named` references, then `local` values on the stack, then any edge. */
type Pass = 'named' | 'local' | 'internal';

/** Node points the root at each global, or at its context. Chromium does neither any more. */
function globalsOf(graph: Graph): number[] {
  const roots = [...graph.edges(ROOT)]
    .filter((edge) => graph.edgeType(edge) === EdgeType.shortcut)
    .map((edge) => graph.target(edge));
  if (roots.length === 0) {
    for (let object = 0; object < graph.count; object++) {
      const isLarge = graph.edgesEnd(object) - graph.firstEdge(object) > MIN_CONTEXT_EDGES;
      if (isLarge && isSystem(graph, object, 'NativeContext')) roots.push(object);
    }
  }
  return roots
    .map((root) =>
      graph.type(root) === ObjectType.object ? root : graph.follow(root, 'global_object'),
    )
    .filter((global) => global !== NONE && !graph.name(global).startsWith('Detached '));
}

/**
 * For each object, 1 + the object before it on its shortest path from a root, or 0 if nothing keeps
 * it alive. Paths that a program could write come first: from a global, then from other roots, and
 * only then through V8's compiled code and hidden classes.
 */
export function findShortestPaths(graph: Graph, pool: ArrayPool): Uint32Array {
  const { firstEdges, targets, types } = graph.data;
  const [holders, queue] = [pool.take(), pool.take()];
  let [head, tail] = [0, 0];
  // Objects deferred to the last pass fill the same array from its end.
  let deferred = queue.length;
  const stacks: number[] = [];

  function visit(object: number, pass: Pass): void {
    const isStack =
      pass === 'named' &&
      types[object] === ObjectType.synthetic &&
      STACK_ROOTS.has(graph.name(object));
    if (isStack) stacks.push(object);
    for (let edge = firstEdges[object]!, end = firstEdges[object + 1]!; edge < end; edge++) {
      const target = targets[edge]!;
      if (holders[target] !== 0 || !graph.retains(object, edge)) continue;
      if (isStack && types[target] !== ObjectType.closure && !isScope(graph, target)) continue;
      holders[target] = object + 1;
      if (pass !== 'internal' && isCodeOrShape(types[target]!)) queue[--deferred] = target;
      else queue[tail++] = target;
    }
  }

  function drainQueue(pass: Pass): void {
    while (head < tail) visit(queue[head++]!, pass);
  }

  holders[ROOT] = ROOT + 1;
  for (const global of new Set(globalsOf(graph))) {
    holders[global] = ROOT + 1;
    queue[tail++] = global;
  }
  drainQueue('named');
  queue[tail++] = ROOT;
  drainQueue('named');
  for (const stack of stacks) visit(stack, 'local');
  drainQueue('local');
  queue.subarray(deferred).reverse();
  queue.copyWithin(tail, deferred);
  tail += queue.length - deferred;
  drainQueue('internal');
  pool.release(queue);
  return holders;
}
