// Comparing two snapshots. V8 gives an object the same id in each snapshot of one process.
import { ObjectType, type Graph } from '../snapshot/graph.js';
import { ArrayPool } from './array-pool.js';
import { findKinds, NO_CLASS, type ClassTable, type Kinds } from './classes.js';
import { propagateDomStates } from './detached.js';
import { shallowSizes } from './shallow-sizes.js';

/** What is kept of the earlier snapshot. */
export interface Baseline {
  readonly ids: Uint32Array;
  /** The names of some functions, by id. */
  readonly functionNames: ReadonlyMap<number, string>;
  readonly sizes: Float64Array;
  readonly kinds: Kinds;
  readonly totalSize: number;
}

export interface ClassChange {
  added: number;
  removed: number;
  sizeChange: number;
}

export interface Growth {
  /** If false, ids cannot be matched: only the counts and sizes of classes are compared. */
  readonly isSameProcess: boolean;
  /** Whether the second snapshot seems to be the earlier one. */
  readonly isReversed: boolean;
  readonly earlierSize: number;
  /** By class. */
  readonly changes: readonly ClassChange[];
  /** By object. */
  readonly isNew: Uint8Array;
}

/** The share of ids that must match. A few never do: a new object can get a dead one's id. */
const MIN_AGREEMENT = 0.98;

const MAX_SAMPLED_FUNCTIONS = 20_000;

/** The functions nearest to the roots, which V8 lists first, and which seldom die. */
function sampleFunctions(graph: Graph): Map<number, string> {
  const names = new Map<number, string>();
  for (let object = 0; object < graph.count && names.size < MAX_SAMPLED_FUNCTIONS; object++) {
    if (graph.type(object) === ObjectType.closure) names.set(graph.id(object), graph.name(object));
  }
  return names;
}

function idsAgree({ functionNames }: Baseline, graph: Graph): boolean {
  let [shared, agreeing] = [0, 0];
  for (let object = 0; object < graph.count; object++) {
    const name = functionNames.get(graph.id(object));
    if (name === undefined) continue;
    shared++;
    if (graph.type(object) === ObjectType.closure && graph.name(object) === name) agreeing++;
  }
  return shared > 0 && agreeing >= shared * MIN_AGREEMENT;
}

export function baselineOf(graph: Graph): Baseline {
  const pool = new ArrayPool(graph.count);
  propagateDomStates(graph);
  const sizes = shallowSizes(graph, pool);
  const { ids, extraBytes } = graph.data;
  const totalSize = sizes.reduce((sum, size) => sum + size, extraBytes);
  const kinds = findKinds(graph, sizes, pool.take());
  return { ids, sizes, totalSize, kinds, functionNames: sampleFunctions(graph) };
}

/** Returns a function from an id to its object, or to -1. */
function indexById(ids: Uint32Array): (id: number) => number {
  const mask = 2 ** Math.ceil(Math.log2(ids.length * 1.5)) - 1;
  const slots = new Uint32Array(mask + 1);
  function slotOf(id: number): number {
    let slot = (Math.imul(id, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
    while (slots[slot] !== 0 && ids[slots[slot]! - 1] !== id) slot = (slot + 1) & mask;
    return slot;
  }
  for (let object = 0; object < ids.length; object++) slots[slotOf(ids[object]!)] = object + 1;
  return (id) => slots[slotOf(id)]! - 1;
}

const highestId = (ids: Uint32Array) => ids.reduce((max, id) => (id % 2 && id > max ? id : max), 0);

export function compare(
  before: Baseline,
  graph: Graph,
  { table, classOf, sizes }: { table: ClassTable; classOf: Uint32Array; sizes: Float64Array },
): Growth {
  const isSameProcess = idsAgree(before, graph);
  const classBefore = table.classify(before.kinds, before.ids.length, {
    mayHaveMoved: !isSameProcess,
  });
  const changes = table.classes.map(() => ({ added: 0, removed: 0, sizeChange: 0 }));
  for (let object = 0; object < before.ids.length; object++) {
    const change = changes[classBefore[object]!];
    if (!change) continue;
    change.removed++;
    change.sizeChange -= before.sizes[object]!;
  }

  const earlierWithId = indexById(before.ids);
  const isNew = new Uint8Array(graph.count);
  for (let object = 0; object < graph.count; object++) {
    if (classOf[object] === NO_CLASS) continue;
    const change = changes[classOf[object]!]!;
    const earlier = earlierWithId(graph.id(object));
    const isSame = earlier >= 0 && classBefore[earlier] === classOf[object];
    change.sizeChange += sizes[object]!;
    if (isSame) change.removed--;
    else change.added++;
    isNew[object] = isSame ? 0 : 1;
  }

  if (!isSameProcess) {
    isNew.fill(0);
    for (const change of changes) {
      const gain = change.added - change.removed;
      change.added = Math.max(0, gain);
      change.removed = Math.max(0, -gain);
    }
  }
  const isReversed = isSameProcess && highestId(before.ids) > highestId(graph.data.ids);
  return { isSameProcess, isReversed, earlierSize: before.totalSize, changes, isNew };
}

/** The sizes of new objects in classes that grew. In other classes they only replace old ones. */
export function grownSizes({ isNew, changes }: Growth, classOf: Uint32Array, sizes: Float64Array) {
  return sizes.map((size, object) =>
    isNew[object] && changes[classOf[object]!]!.sizeChange > 0 ? size : 0,
  );
}
