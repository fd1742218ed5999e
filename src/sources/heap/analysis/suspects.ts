// Finds where memory accumulates. The search descends the dominator tree through outliers (objects
// much larger than their siblings), and stops at a chain or at many objects of one class.
import { pathText } from '../objects/path-text.js';
import { isProgramObject, isProgramValue } from '../objects/roles.js';
import { NONE, ROOT } from '../snapshot/graph.js';
import { NO_CLASS } from './classes.js';
import type { Heap } from './heap.js';
import { commonHolder, isReportable, similarityKey, ownerOf } from './holders.js';
import { areVariousFunctions, fileWithSource, isModuleTable } from './loaded-code.js';
import { isScryFile, isAcornFile } from '#sources/values/inspector/file-kinds.js';

export interface Suspect {
  readonly object: number;
  readonly size: number;
  /** Whether other objects hold the members too, so that releasing this one would not free all. */
  readonly isShared: boolean;
  readonly isChain: boolean;
  /** The class that makes up most of it, if it is more than one large object. */
  readonly members: Members | undefined;
  /** Whether it is the program's modules, functions or source text. */
  readonly isCode: boolean;
  /** For source text: its file. */
  readonly sourceOf: string | undefined;
}

export interface Members {
  readonly count: number;
  readonly size: number;
  readonly example: number;
  /** For functions: whether they seem all to be closures of the example's code. */
  readonly isUniform: boolean;
  /** For functions: whether most have code of their own, as a module's do. */
  readonly isVarious?: boolean;
}

const MIN_SHARE = 0.02;
const MAX_SUSPECTS = 10;
/** An object with this many siblings of its class and of similar size is not an outlier. */
const MIN_PEERS = 5;
const MIN_PEER_SHARE = 1 / 4;
const MIN_UNIFORM_SHARE = 0.8;
const MIN_LINKS = 6;
const MIN_LINKS_OF_ANY_SIZE = 100;
const MAX_STEPS_BETWEEN_LINKS = 8;

/** A library's variable with fewer objects than this is likely a buffer or table of fixed size. */
const MIN_LIBRARY_MEMBERS = 20;
const MAX_RUNTIME_BYTES = 2_000_000;
const MAX_RUNTIME_MEMBERS = 500;

interface Candidate {
  size: number;
  isShared: boolean;
  isChain: boolean;
  readonly membersByClass: Map<number, Members>;
}

class SuspectSearch {
  readonly #heap: Heap;
  readonly #sizes: Float64Array;
  readonly #minSize: number;
  readonly #candidates = new Map<number, Candidate>();

  constructor(heap: Heap, sizes: Float64Array) {
    this.#heap = heap;
    this.#sizes = sizes;
    this.#minSize = Math.max(1, sizes[ROOT]! * MIN_SHARE);
  }

  run(): Suspect[] {
    const pending = [ROOT];
    for (const object of pending) {
      const chain = this.#chainFrom(object);
      if (!chain) {
        pending.push(...this.#attribute(object));
        continue;
      }
      const candidate = this.#add(object, chain.size, chain);
      candidate.isChain = true;
    }
    return [...this.#candidates]
      .filter(([, { size }]) => size >= this.#minSize)
      .sort(([, a], [, b]) => b.size - a.size)
      .flatMap(([object, candidate]) => this.#judge(object, candidate) ?? [])
      .sort((a, b) => a.rank - b.rank)
      .map(({ suspect }) => suspect)
      .slice(0, MAX_SUSPECTS);
  }

  /** The likelier a leak, the lower its rank. `undefined` if it is not worth reporting. */
  #judge(object: number, { membersByClass, ...candidate }: Candidate) {
    const { graph } = this.#heap;
    const [main] = [...membersByClass.values()].sort((a, b) => b.size - a.size);
    const isSignificant = main && main.count > 1 && main.size >= candidate.size / 10;
    const members = isSignificant ? main : undefined;
    const count = members?.count ?? 0;
    const { path, isOfRuntime, isOfScry, isOfLibrary } = pathText(graph, this.#heap.pathTo(object));

    // Node's own modules and tables, and scry's, stand out in a small heap.
    const isUsual = candidate.size <= MAX_RUNTIME_BYTES && count <= MAX_RUNTIME_MEMBERS;
    if (isOfScry || (isOfRuntime && isUsual)) return undefined;

    const sourceOf = fileWithSource(graph, object);
    if (sourceOf && (isScryFile(sourceOf) || isAcornFile(sourceOf))) return undefined;
    const isCode =
      sourceOf !== undefined || members?.isVarious === true || isModuleTable(graph, object, path);
    const suspect: Suspect = { object, ...candidate, members, isCode, sourceOf };
    if (isCode) return { suspect, rank: 2 };
    const isGrowth = this.#sizes !== this.#heap.data.retainedSizes;
    const seemsFixed = isOfLibrary && !isGrowth && count < MIN_LIBRARY_MEMBERS;
    return { suspect, rank: seemsFixed ? 1 : 0 };
  }

  #add(place: number, size: number, members?: Members): Candidate {
    const candidate = this.#candidates.get(place) ?? {
      size: 0,
      isShared: false,
      isChain: false,
      membersByClass: new Map<number, Members>(),
    };
    this.#candidates.set(place, candidate);
    candidate.size += size;
    if (!members) return candidate;
    const classNumber = this.#heap.data.classOf[members.example]!;
    const { count = 0, size: knownSize = 0 } = candidate.membersByClass.get(classNumber) ?? {};
    const sum = { ...members, count: count + members.count, size: knownSize + members.size };
    candidate.membersByClass.set(classNumber, sum);
    return candidate;
  }

  #largestChild(object: number): number {
    const { starts, members } = this.#heap.data.dominated;
    let [largest, largestSize] = [NONE, 0];
    for (let at = starts[object]!; at < starts[object + 1]!; at++) {
      const size = this.#sizes[members[at]!]!;
      if (size > largestSize) [largest, largestSize] = [members[at]!, size];
    }
    return largest;
  }

  /** The links of the chain, such as a linked list, that starts at this object, if any. */
  #chainFrom(head: number): Members | undefined {
    if (!isReportable(this.#heap, head)) return undefined;
    const key = similarityKey(this.#heap, head);
    const size = this.#sizes[head]!;
    let [length, count, last, stepsSinceLink] = [0, 0, head, 0];
    for (let step = head; step !== NONE; step = this.#largestChild(step)) {
      if (similarityKey(this.#heap, step) !== key) {
        stepsSinceLink++;
        if (stepsSinceLink > MAX_STEPS_BETWEEN_LINKS) break;
        continue;
      }
      // Of a chain that grew at its end, the old links are not counted.
      if (this.#sizes[step]! > (this.#sizes[this.#largestChild(step)] ?? 0)) count++;
      length++;
      last = step;
      stepsSinceLink = 0;
    }
    const isSpread = count >= MIN_LINKS && this.#sizes[last]! < size / 2;
    return isSpread || length >= MIN_LINKS_OF_ANY_SIZE
      ? { count, size, example: head, isUniform: true }
      : undefined;
  }

  #outliers(children: Uint32Array): Set<number> {
    const { classOf } = this.#heap.data;
    const sizes = this.#sizes;
    const large: number[] = [];
    for (const child of children) {
      if (sizes[child]! >= this.#minSize * MIN_PEER_SHARE) large.push(child);
    }
    const peersOf = (child: number) =>
      large.filter(
        (each) =>
          classOf[each] === classOf[child] && sizes[each]! >= sizes[child]! * MIN_PEER_SHARE,
      );
    const isOutlier = (child: number) =>
      sizes[child]! >= this.#minSize &&
      (this.#hasOwnName(child) || peersOf(child).length < MIN_PEERS);
    return new Set(large.filter(isOutlier));
  }

  /** Whether the object has a name, as a variable does, and is not one item of a collection. */
  #hasOwnName(object: number): boolean {
    return !isReportable(this.#heap, ownerOf(this.#heap, this.#heap.dominator(object)));
  }

  /** Attributes the size under `holder` to candidates, except the outliers, which it returns. */
  #attribute(holder: number): Set<number> {
    const heap = this.#heap;
    const children = heap.dominated(holder);
    const outliers = this.#outliers(children);
    const owner = ownerOf(heap, holder);
    const hasOwner = isReportable(heap, owner);
    let rest = this.#sizes[holder]!;
    for (const child of outliers) rest -= this.#sizes[child]!;

    for (const { objects, size } of this.#byClass(children, outliers)) {
      const example = objects[objects.length >> 1]!;
      const found = size >= this.#minSize ? this.#sharedHolder(objects, example) : NONE;
      const isInside = found !== NONE && (!hasOwner || this.#dominates(owner, found));
      if (!isInside && !hasOwner) continue;
      const place = isInside ? found : owner;
      const { count, isUniform } = this.#countUniform(objects, example);
      const isVarious = !isUniform && areVariousFunctions(heap, objects);
      const members = { count, isUniform, isVarious, size, example };
      const candidate = this.#add(place, size, members);
      if (place !== owner && isReportable(heap, place)) candidate.isShared = true;
      rest -= size;
    }
    if (hasOwner) this.#add(owner, rest);
    return outliers;
  }

  /** Counts the objects. If nearly all are closures of one function, only those are counted. */
  #countUniform(objects: readonly number[], example: number): Pick<Members, 'count' | 'isUniform'> {
    const key = similarityKey(this.#heap, example);
    let count = 0;
    for (const object of objects) if (similarityKey(this.#heap, object) === key) count++;
    const isUniform = count >= objects.length * MIN_UNIFORM_SHARE;
    return { count: isUniform ? count : objects.length, isUniform };
  }

  /** The common holder of objects that no one object dominates, if it is worth reporting. */
  #sharedHolder(objects: readonly number[], example: number): number {
    const { graph } = this.#heap;
    if (!isProgramValue(graph, example)) return NONE;
    const holder = commonHolder(this.#heap, objects);
    if (holder === NONE || isProgramObject(graph, example)) return holder;
    return isReportable(this.#heap, holder) ? holder : NONE;
  }

  #dominates(owner: number, object: number): boolean {
    let step = object;
    while (step !== owner && step !== ROOT) step = this.#heap.dominator(step);
    return step === owner;
  }

  #byClass(children: Uint32Array, except: ReadonlySet<number>) {
    const groups = new Map<number, { objects: number[]; size: number }>();
    for (const child of children) {
      const [classNumber, size] = [this.#heap.data.classOf[child]!, this.#sizes[child]!];
      if (classNumber === NO_CLASS || size === 0) continue;
      if (size >= this.#minSize && except.has(child)) continue;
      if (!groups.has(classNumber)) groups.set(classNumber, { objects: [], size: 0 });
      const group = groups.get(classNumber)!;
      group.objects.push(child);
      group.size += size;
    }
    return groups.values();
  }
}

/** `sizes` says how much under each object counts: all that it retains, or only what is new. */
export function findSuspects(heap: Heap, sizes = heap.data.retainedSizes): Suspect[] {
  return new SuspectSearch(heap, sizes).run();
}
