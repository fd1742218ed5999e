// Finds the one object to report for memory that is spread over many objects.
import { isGlobal } from '../objects/path-text.js';
import { isCodeOrShape, isProgramValue, isScope, isSystem } from '../objects/roles.js';
import { NONE, ObjectType, ROOT } from '../snapshot/graph.js';
import type { Heap } from './heap.js';

const SAMPLE_SIZE = 15;
const MAX_COMPARED_STEPS = 400;
const MIN_LINKS_ON_PATH = 20;

/** A key that similar objects share: their class, or for closures their function's code. */
export function similarityKey({ graph, data }: Heap, object: number): number {
  const isFunction = graph.type(object) === ObjectType.closure;
  return isFunction ? -2 - graph.follow(object, 'shared') : data.classOf[object]!;
}

/** Whether an object is specific enough to report. Roots, globals, scopes and V8's own are not. */
export function isReportable(heap: Heap, object: number): boolean {
  const isRoot = heap.data.holders[object] === ROOT + 1;
  return object !== ROOT && !isRoot && isProgramValue(heap.graph, object);
}

/** The value of which this object is an inner part, such as the Map of a table. Or itself. */
export function ownerOf(heap: Heap, part: number): number {
  const { graph } = heap;
  let object = part;
  while (object !== ROOT && !isProgramValue(graph, object) && !isScope(graph, object)) {
    object = heap.dominator(object);
  }
  const view = heap.dominator(object);
  return graph.follow(view, 'buffer') === object ? view : object;
}

/** Whether a path ends in compiled code or a realm, which every function refers to. */
function endsInEngine({ graph }: Heap, path: readonly number[]): boolean {
  for (const step of path.toReversed()) {
    if (isProgramValue(graph, step) || isScope(graph, step)) return false;
    if (isCodeOrShape(graph.type(step)) || isSystem(graph, step, 'NativeContext')) return true;
  }
  return false;
}

/** The path to an object, as far as the head of any chain that it runs along. */
function pathBeforeChain(heap: Heap, object: number): number[] {
  const path = heap.pathTo(object).slice(0, MAX_COMPARED_STEPS);
  if (endsInEngine(heap, path.slice(0, -1))) return [];
  const keys = path.map((step) => similarityKey(heap, step));
  const counts = new Map<number, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const head = path.findIndex(
    (step, depth) => counts.get(keys[depth]!)! >= MIN_LINKS_ON_PATH && isReportable(heap, step),
  );
  return head < 0 ? path.slice(0, -1) : path.slice(0, head + 1);
}

/** The path to the deepest object that at least `share` of the paths pass through. */
function commonStart(paths: readonly number[][], share: number): number[] {
  let longest: number[] = [];
  for (const path of paths) {
    const isCommon = (step: number, depth: number) =>
      paths.filter((other) => other[depth] === step).length >= paths.length * share;
    const length = path.findLastIndex(isCommon) + 1;
    if (length > longest.length) longest = path.slice(0, length);
  }
  return longest;
}

/** The object that holds most of these, judged by the shortest paths to a sample, or `NONE`. */
export function commonHolder(heap: Heap, objects: ArrayLike<number>): number {
  const { graph } = heap;
  const size = Math.min(SAMPLE_SIZE, objects.length);
  const paths = Array.from({ length: size }, (_, index) =>
    pathBeforeChain(heap, objects[Math.floor(((index + 0.5) * objects.length) / size)]!),
  );
  // A list that is held at both ends divides the paths between them.
  for (const share of [2 / 3, 1 / 3]) {
    const last = commonStart(paths, share).findLast(
      (step) => isProgramValue(graph, step) || isScope(graph, step),
    );
    if (last !== undefined && isReportable(heap, last)) return last;
  }
  const path = commonStart(paths, 2 / 3);
  if (isGlobal(graph, path)) {
    const direct = paths.filter((each) => each.length === 1);
    return direct.length > paths.length / 2 ? path[0]! : NONE;
  }
  return path.length > 1 ? path.at(-1)! : NONE;
}
