// The differences between two trees, as a tree.
import type { Task } from '../support/task.js';
import { groupDigits } from '../text/numbers.js';
import { plainText } from '../text/spans.js';
import { briefSpans } from './describe.js';
import type { Node } from './node.js';
import {
  amended,
  labelKey,
  listOf,
  MAX_COMPUTED_DEPTH,
  MAX_DEPTH,
  noticeNode,
  ROOT_KEY,
} from './nodes.js';
import { plainStep } from './path.js';

/** The same child on both sides, or a child that one side lacks. */
type Pair = readonly [before: Node | undefined, after: Node | undefined];

const FINGERPRINT_NODES = 200;
const LABEL_CLIP = 40;

/** Aligning costs the square of this. Lists that differ by more are compared by position. */
const MOST_EDITS = 2000;

const PAUSE_EVERY = 256;

function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return hash ^ (hash >>> 15);
}

/** A hash of the start of a value. It only proposes pairs, which are then compared in full. */
function fingerprint(node: Node, budget = { left: FINGERPRINT_NODES }): number {
  const { children } = node;
  let hash = hashText(node.kind + node.text(1000).slice(0, 1000), 1);
  for (let index = 0; children && index < children.count && budget.left-- > 0; index++) {
    const child = children.glance?.(index) ?? children.at(index);
    const name = child.key.kind === 'member' ? '' : String(plainStep(child.key));
    // A sum, so that the order of keys does not matter.
    if (!child.aside) hash = (hash + hashText(name, fingerprint(child, budget))) | 0;
  }
  return hash;
}

/** Records mostly start with what identifies them. */
function firstFieldPrint(node: Node): number {
  return fingerprint(node.children?.count ? node.children.at(0) : node);
}

function* mapSlowly<Item>(count: number, read: (index: number) => Item): Task<Item[]> {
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

/** The positions of a longest common subsequence, by Myers' algorithm. None past `MOST_EDITS`. */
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
  for (let edits = 0; edits <= MOST_EDITS; edits++) {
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
  const left = yield* mapSlowly(a.length, (index) => hash(a[index]!));
  const right = yield* mapSlowly(b.length, (index) => hash(b[index]!));
  // With the common end set aside, one inserted block may have any length.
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
  const named = key.kind === 'entry' ? key.node : node;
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
  yield* mapSlowly(b.length, (fromEnd) => {
    const index = b.length - 1 - fromEnd;
    const name = matchName(b[index]!);
    if (!waiting.get(name)?.push(index)) waiting.set(name, [index]);
  });
  const unpaired: (Node | undefined)[] = [...b];
  yield* mapSlowly(a.length, (index) => {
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

/** A proxy's target would repeat every difference. */
const isNamed = ({ key }: Node) =>
  key.kind === 'label' ? !/^\[\[(?:Target|Handler)]]$/.test(key.text) : key.kind !== 'index';

function* pairChildren(before: Node, after: Node): Task<Pair[]> {
  const read = ({ children }: Node) => mapSlowly(children?.count ?? 0, (at) => children!.at(at));
  const a = yield* read(before);
  const b = yield* read(after);
  const pairs: Pair[] = [];
  yield* align(a.filter(isElement), b.filter(isElement), [fingerprint, firstFieldPrint], pairs);
  yield* match(a.filter(isNamed), b.filter(isNamed), pairs);
  return pairs;
}

/** Where two texts first differ, with the text of each side from a little before there. */
function* textDifference(before: Node, after: Node): Task<[string, string] | undefined> {
  if (!before.textChunks && !after.textChunks && before.text() === after.text()) return undefined;
  const sources = [before, after].map((node) => node.textChunks?.() ?? [node.text()]);
  const chunks = sources.map((source) => source[Symbol.iterator]());
  const texts: [string, string] = ['', ''];
  for (let lead = ''; ; lead = '…') {
    for (const side of [0, 1] as const) {
      while (texts[side].length < 65_536) {
        const next = chunks[side]!.next();
        if (next.done) break;
        texts[side] += next.value;
      }
    }
    const [a, b] = texts;
    let same = 0;
    while (same < 32_768 && same < a.length && a[same] === b[same]) same++;
    if (same === a.length && same === b.length) return undefined;
    const skipped = same > LABEL_CLIP / 2 ? same - LABEL_CLIP / 4 : 0;
    const rests = texts.map((text) => text.slice(skipped)) as typeof texts;
    if (same < 32_768) return rests.map((rest) => (skipped ? '…' : lead) + rest) as typeof texts;
    [texts[0], texts[1]] = rests;
    yield;
  }
}

function changedLeaf(before: Node, after: Node, texts?: [string, string]): Node {
  const sides = [before, after].map((node, side) => {
    const shown = texts && node.kind === 'string' ? { text: () => texts[side]! } : {};
    return plainText(briefSpans(amended(node, shown), LABEL_CLIP));
  });
  const label = sides.join(' → ');
  const isWhole = !label.includes('…') && !before.children?.count && !after.children?.count;
  const both = listOf([
    amended(before, { key: labelKey('before'), change: 'removed', aside: true }),
    amended(after, { key: labelKey('after'), change: 'added', aside: true }),
  ]);
  const children = isWhole ? undefined : both;
  return amended(after, { label, change: 'changed', children, identity: undefined });
}

/** Whether they differ in something that neither their text nor their children show. */
function differsUnseen(before: Node, after: Node): boolean {
  if (before.kind === 'symbol') return before.value() !== after.value();
  if (typeof before.identity !== 'function' || typeof after.identity !== 'function') return false;
  const source = (fn: unknown) => Function.prototype.toString.call(fn);
  return source(before.identity) !== source(after.identity);
}

/** Two containers that are being compared. */
interface Frame {
  readonly before: Node;
  readonly after: Node;
  readonly pairs: Pair[];
  readonly rows: Node[];
  readonly counts: Record<NonNullable<Node['change']>, number>;
  readonly computedDepth: number;
  next: number;
}

function containerRow({ before, after, rows, counts }: Frame): Node {
  const tally = Object.entries(counts).filter(([, count]) => count > 0);
  const notes = tally.map(([change, count]) => `${groupDigits(count)} ${change}`);
  if (before.type !== after.type) notes.unshift(`was ${before.type}`);
  return {
    key: after.key,
    kind: after.kind,
    type: after.type,
    size: after.size ?? after.children?.count,
    children: listOf(rows),
    identity: rows,
    change: 'changed',
    note: notes.join(', '),
    text: (limit) => after.text(limit),
    value: () => after.value(),
    lazyValue: after.lazyValue?.bind(after),
  };
}

class Comparison {
  /** Whether some part was too deep to compare. */
  isPartial = false;
  readonly #frames: Frame[] = [];
  /** Pairs of objects that were met before, with their row once they are known to differ. */
  readonly #met = new Map<object, Map<object, Node | undefined>>();

  *run(before: Node, after: Node): Task<Node | undefined> {
    const counts = { added: 0, removed: 0, changed: 0 };
    const pairs: Pair[] = [[before, after]];
    const top: Frame = { before, after, pairs, rows: [], counts, computedDepth: 0, next: 0 };
    this.#frames.push(top);
    for (let done = 1; top.next === 0 || this.#frames.length > 1; done++) {
      const frame = this.#frames.at(-1)!;
      const pair = frame.pairs[frame.next++];
      const row = pair ? yield* this.#compare(pair, frame) : yield* this.#close();
      if (row) this.#frames.at(-1)!.counts[row.change!]++;
      if (row) this.#frames.at(-1)!.rows.push(row);
      if (done % PAUSE_EVERY === 0) yield { label: 'Comparing', done };
    }
    return top.rows[0];
  }

  /** Gives the pair's row, or starts on its children. */
  *#compare([before, after]: Pair, parent: Frame): Task<Node | undefined> {
    if (!before || !after)
      return amended((before ?? after)!, { change: before ? 'removed' : 'added' });
    if (before.identity && before.identity === after.identity) return undefined;
    if (before.kind !== after.kind || differsUnseen(before, after)) {
      return changedLeaf(before, after);
    }
    if (!before.children && !after.children) return yield* this.#compareText(before, after);

    const computedDepth = parent.computedDepth + Number(!!(before.computed || after.computed));
    if (computedDepth > MAX_COMPUTED_DEPTH || this.#frames.length > MAX_DEPTH + 1) {
      this.isPartial = true;
      return undefined;
    }
    if (before.identity && after.identity) {
      const partners = this.#met.get(before.identity) ?? new Map<object, Node | undefined>();
      const known = partners.get(after.identity);
      if (partners.has(after.identity)) return known && amended(known, { key: after.key });
      this.#met.set(before.identity, partners.set(after.identity, undefined));
    }
    const pairs = yield* pairChildren(before, after);
    const counts = { added: 0, removed: 0, changed: 0 };
    this.#frames.push({ before, after, pairs, rows: [], counts, computedDepth, next: 0 });
    return undefined;
  }

  *#compareText(before: Node, after: Node): Task<Node | undefined> {
    const texts = yield* textDifference(before, after);
    const isSame = !texts && (!before.identity || !after.identity || before.type === after.type);
    return isSame ? undefined : changedLeaf(before, after, texts);
  }

  *#close(): Task<Node | undefined> {
    const frame = this.#frames.pop()!;
    const { before, after, rows } = frame;
    const row = rows.length > 0 ? containerRow(frame) : yield* this.#compareText(before, after);
    if (before.identity && after.identity) this.#met.get(before.identity)!.set(after.identity, row);
    return row;
  }
}

/** Only what differs, with its ancestors. A notice, with no `change`, if nothing does. */
export function* diffNodes(before: Node, after: Node): Task<Node> {
  const comparison = new Comparison();
  const isGrowing = before.children?.growing || after.children?.growing;
  const row = yield* comparison.run(before, after);
  const caveats = [
    comparison.isPartial && 'parts that lie too deep were not compared',
    isGrowing && 'more is still being read',
  ].filter(Boolean);
  if (!row) return noticeNode(ROOT_KEY, ['no differences', ...caveats].join('; '));
  const note = [row.note, ...caveats].filter(Boolean).join('; ') || undefined;
  return amended(row, { key: ROOT_KEY, note });
}
