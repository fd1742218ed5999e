import { ROOT, type Graph } from '../snapshot/graph.js';
import { ArrayPool } from './array-pool.js';
import { ClassTable, countInstances, findKinds, sumRetainedSizes } from './classes.js';
import { propagateDomStates } from './detached.js';
import { accumulate, findDominators } from './dominators.js';
import { groupBy, largestFirst } from './groups.js';
import { compare, grownSizes, type Baseline, type Growth } from './growth.js';
import { Heap, type HeapData } from './heap.js';
import { owningEdges } from './owning-edges.js';
import { findRepeatedStrings, type RepeatedString } from './repeated-strings.js';
import { shallowSizes } from './shallow-sizes.js';
import { findShortestPaths } from './shortest-paths.js';
import { findSuspects, type Suspect } from './suspects.js';

export interface Analysis {
  readonly heap: HeapData;
  /** With a baseline from the same process, the suspects count only new objects. */
  readonly suspects: readonly Suspect[];
  /** The size that counts as 100% for the suspects: the whole heap, or all new objects. */
  readonly suspectBaseSize: number;
  readonly repeatedStrings: readonly RepeatedString[];
  readonly growth: Growth | undefined;
}

/** `onStep` is called before each step, with its label and the share of the work done so far. */
export function analyse(
  graph: Graph,
  baseline?: Baseline,
  onStep: (label: string, share: number) => void = () => {},
): Analysis {
  const pool = new ArrayPool(graph.count);

  onStep('Counting classes', 0);
  propagateDomStates(graph);
  const sizes = shallowSizes(graph, pool);
  const kinds = findKinds(graph, sizes, pool.take());
  const table = new ClassTable(kinds.keyClasses);
  const { classes } = table;
  const classOf = table.classify(kinds, graph.count);
  countInstances(classes, classOf, sizes);
  const repeatedStrings = findRepeatedStrings(graph, pool);
  const growth = baseline && compare(baseline, graph, { table, classOf, sizes });
  const newSizes = growth?.isSameProcess ? grownSizes(growth, classOf, sizes) : undefined;

  onStep('Finding dominators', 0.2);
  const tree = findDominators({ ...graph.data, isOwning: owningEdges(graph, pool) }, pool);
  const { dominators } = tree;
  accumulate(sizes, tree);
  if (newSizes) accumulate(newSizes, tree);
  pool.release(tree.order);

  onStep('Sorting by size', 0.65);
  const sorted = largestFirst(sizes, pool);
  const dominated = groupBy(sorted, dominators, { starts: pool.take(), members: pool.take() });
  const classStarts = new Uint32Array(classes.length + 1);
  const instances = groupBy(sorted, classOf, { starts: classStarts, members: pool.take() });
  sumRetainedSizes(classes, classOf, sizes, dominated, pool);

  onStep('Finding suspects', 0.85);
  const heap: HeapData = {
    graph: graph.data,
    retainedSizes: sizes,
    dominators,
    dominated,
    classes,
    classOf,
    instances,
    holders: findShortestPaths(graph, pool),
  };
  const suspects = findSuspects(new Heap(heap), newSizes);
  const suspectBaseSize = newSizes?.[ROOT] ?? new Heap(heap).totalSize;
  return { heap, suspects, suspectBaseSize, repeatedStrings, growth };
}
