// Matches the children of two containers, for a diff.
import type { Task } from '../task.js';
import type { Node } from './node.js';
import { amended, asData, labelKey, glanceAt } from './nodes.js';
import { plainStep } from './path.js';
import { cached } from '../cached.js';

/** The same child on both sides, or a child that one side lacks. */
export type Pair = readonly [before: Node | undefined, after: Node | undefined];

const FINGERPRINT_NODES = 200;
const FINGERPRINT_LENGTH = 1000;

/** Aligning costs the square of this. Lists that differ by more are compared by position. */
const MAX_EDITS = 2000;

function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return hash ^ (hash >>> 15);
}

/** A hash of the start of a value. It only proposes pairs, which are then compared in full. */
function fingerprint(shown: Node, budget = { left: FINGERPRINT_NODES }): number {
  const node = asData(shown);
  const { children } = node;
  // An instance's text may need a call to its class, and only repeats its fields.
  const hasFields = node.kind === 'object' && children?.count;
  const text = hasFields ? '' : node.text(FINGERPRINT_LENGTH).slice(0, FINGERPRINT_LENGTH);
  let hash = hashText(node.kind + text, 1);
  for (let index = 0; children && index < children.count && budget.left > 0; index++) {
    budget.left--;
    const child = glanceAt(children, index);
    const name = child.key.kind === 'member' ? '' : String(plainStep(child.key));
    // A sum, so that the order of keys does not matter.
    if (!child.isMetadata) hash = (hash + hashText(name, fingerprint(child, budget))) | 0;
  }
  return hash;
}

/** Records mostly start with what identifies them. */
function firstFieldFingerprint(node: Node): number {
  return fingerprint(node.children?.count ? node.children.at(0) : node);
}

function* mapWithPauses<Item>(count: number, read: (index: number) => Item): Task<Item[]> {
  const items: Item[] = [];
  let due = performance.now();
  for (let index = 0; index < count; index++) {
    items.push(read(index));
    if (performance.now() - due < 4) continue;
    yield;
    due = performance.now();
  }
  return items;
}

/** The positions of a longest common subsequence, by Myers' algorithm. None past `MAX_EDITS`. */
function* commonPositions(a: number[], b: number[]): Task<[number, number][]> {
  // rounds[edits][n] is how far into `a` a path of that many edits gets, n of them removals.
  const rounds: Int32Array[] = [];
  const isRemoval = (last: Int32Array, n: number) => n === last.length || last[n - 1]! >= last[n]!;
  const startOf = (edits: number, n: number) => {
    const last = rounds[edits - 1];
    if (!last) return 0;
    return isRemoval(last, n) ? last[n - 1]! + 1 : last[n]!;
  };
  const traceBack = (edits: number, n: number) => {
    const positions: [number, number][] = [];
    for (; edits >= 0; edits--) {
      const start = startOf(edits, n);
      for (let x = rounds[edits]![n]! - 1; x >= start; x--) positions.push([x, x + edits - 2 * n]);
      if (edits > 0 && isRemoval(rounds[edits - 1]!, n)) n--;
    }
    return positions.reverse();
  };
  for (let edits = 0; edits <= MAX_EDITS; edits++) {
    const round = (rounds[edits] = new Int32Array(edits + 1));
    for (let n = 0; n <= edits; n++) {
      const shift = edits - 2 * n;
      let x = startOf(edits, n);
      while (x < a.length && a[x] === b[x + shift]) x++;
      round[n] = x;
      if (x >= a.length && x + shift >= b.length) return traceBack(edits, n);
    }
    if (edits % 16 === 15) yield;
  }
  return [];
}

/** Pairs the elements that the first hash finds equal, the rest by the next, then by position. */
function* align(a: Node[], b: Node[], hashes: ((node: Node) => number)[], pairs: Pair[]): Task {
  const [hash, ...weaker] = hashes;
  if (!hash || Math.min(a.length, b.length) === 0 || a.length + b.length === 2) {
    for (let at = 0; at < Math.max(a.length, b.length); at++) pairs.push([a[at], b[at]]);
    return;
  }
  const left = yield* mapWithPauses(a.length, (index) => hash(a[index]!));
  const right = yield* mapWithPauses(b.length, (index) => hash(b[index]!));
  // With the common suffix removed, one inserted block may have any length.
  let tail = 0;
  for (; left.length > 0 && left.at(-1) === right.at(-1); tail++) {
    left.pop();
    right.pop();
  }
  let [doneA, doneB] = [0, 0];
  for (const [x, y] of yield* commonPositions(left, right)) {
    if (x > doneA || y > doneB) yield* align(a.slice(doneA, x), b.slice(doneB, y), weaker, pairs);
    pairs.push([a[x], b[y]]);
    [doneA, doneB] = [x + 1, y + 1];
  }
  yield* align(a.slice(doneA, left.length), b.slice(doneB, right.length), weaker, pairs);
  for (; tail > 0; tail--) pairs.push([a.at(-tail), b.at(-tail)]);
}

function matchName(node: Node): string {
  const { key } = node;
  if (key.kind !== 'entry' && key.kind !== 'member') return `${key.kind} ${plainStep(key)}`;
  const shown = key.kind === 'entry' ? key.node : node;
  const named = asData(shown);
  return `${key.kind} ${named.kind} ${named.children ? fingerprint(named) : named.text()}`;
}

/** A Map's key, if it is an object: its fingerprint does not cover all of it. */
function objectKeyOf({ key }: Node): Node | undefined {
  if (key.kind !== 'entry' || !key.node.children) return undefined;
  return amended(key.node, { key: labelKey(`key ${key.index}`) });
}

/** Pairs properties, entries and members by name. Repeated names are paired in order. */
function* match(a: Node[], b: Node[], pairs: Pair[]): Task {
  const waiting = new Map<string, number[]>();
  yield* mapWithPauses(b.length, (fromEnd) => {
    const index = b.length - 1 - fromEnd;
    cached(waiting, matchName(b[index]!), () => []).push(index);
  });
  const unpaired: (Node | undefined)[] = [...b];
  yield* mapWithPauses(a.length, (index) => {
    const partner = waiting.get(matchName(a[index]!))?.pop();
    pairs.push([a[index], partner === undefined ? undefined : b[partner]]);
    if (partner === undefined) return;
    unpaired[partner] = undefined;
    const keys = [objectKeyOf(a[index]!), objectKeyOf(b[partner]!)] as const;
    if (keys[0] && keys[1]) pairs.push(keys);
  });
  for (const node of unpaired) if (node) pairs.push([undefined, node]);
}

const isElement = ({ key }: Node) => key.kind === 'index';

/** Rows that start closed hold internals, or a proxy's target, which repeats every difference. */
const isNamed = ({ key, startsClosed }: Node) => key.kind !== 'index' && !startsClosed;

export function* pairChildren(before: Node, after: Node): Task<Pair[]> {
  const read = ({ children }: Node) =>
    mapWithPauses(children?.count ?? 0, (at) => children!.at(at));
  const a = yield* read(before);
  const b = yield* read(after);
  const pairs: Pair[] = [];
  yield* align(
    a.filter(isElement),
    b.filter(isElement),
    [fingerprint, firstFieldFingerprint],
    pairs,
  );
  yield* match(a.filter(isNamed), b.filter(isNamed), pairs);
  return pairs;
}
