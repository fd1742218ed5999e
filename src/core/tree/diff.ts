// The differences between two trees, as a tree.
import type { Task } from '../task.js';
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
  concatenated,
  wholeSizeOf,
} from './nodes.js';
import { pairChildren, type Pair } from './pair-children.js';
import { cached } from '../cached.js';
import { hasDerivedData } from './hidden-rows.js';

type Change = 'added' | 'removed' | 'changed';

/** A row of a diff. The rows inside an added or removed value have no `change` of their own. */
export interface DiffNode extends Node {
  readonly change?: Change;
}

const MAX_LABEL_LENGTH = 40;
const PAIRS_PER_STEP = 256;
/** How much of two long texts is compared between pauses. */
const WINDOW_LENGTH = 32_768;
/** How much equal text is shown before a difference. */
const CONTEXT_LENGTH = 10;

/** A text that is read a window at a time. */
class TextWindow {
  text = '';
  isStartCut = false;
  readonly #chunks: Iterator<string>;

  constructor(node: Node) {
    this.#chunks = (node.textChunks?.() ?? [node.text()])[Symbol.iterator]();
  }

  /** The text from here on, with a mark if some came before. */
  get excerpt(): string {
    return (this.isStartCut ? '…' : '') + this.text;
  }

  fill(): void {
    while (this.text.length < 2 * WINDOW_LENGTH) {
      const next = this.#chunks.next();
      if (next.done) return;
      this.text += next.value;
    }
  }

  skip(length: number): void {
    this.text = this.text.slice(length);
    this.isStartCut = true;
  }
}

function commonLength(a: string, b: string): number {
  let length = 0;
  while (length < WINDOW_LENGTH && length < a.length && a[length] === b[length]) length++;
  return length;
}

interface TextDifference {
  /** The text of each side, from a little before the difference. */
  readonly excerpts: readonly string[];
  readonly isStartCut: boolean;
}

function* textDifference(before: Node, after: Node): Task<TextDifference | undefined> {
  if (!before.textChunks && !after.textChunks && before.text() === after.text()) return undefined;
  const [a, b] = [new TextWindow(before), new TextWindow(after)];
  for (;;) {
    a.fill();
    b.fill();
    const same = commonLength(a.text, b.text);
    if (same === a.text.length && same === b.text.length) return undefined;
    if (same > 2 * CONTEXT_LENGTH) {
      a.skip(same - CONTEXT_LENGTH);
      b.skip(same - CONTEXT_LENGTH);
    }
    if (same < WINDOW_LENGTH) return { excerpts: [a.excerpt, b.excerpt], isStartCut: a.isStartCut };
    yield;
  }
}

function changedLeaf(before: Node, after: Node, texts?: TextDifference): DiffNode {
  const sides = [before, after].map((node, side) => {
    const shown = texts && node.kind === 'string' ? { text: () => texts.excerpts[side]! } : {};
    return plainText(briefSpans(amended<DiffNode>(node, shown), MAX_LABEL_LENGTH));
  });
  const label = sides.join(' → ');
  const isWhole =
    !texts?.isStartCut &&
    [before, after].every(
      (node) => !node.children?.count && node.text(MAX_LABEL_LENGTH + 1).length <= MAX_LABEL_LENGTH,
    );
  const both = listOf([
    amended<DiffNode>(before, { key: labelKey('before'), change: 'removed', isMetadata: true }),
    amended<DiffNode>(after, { key: labelKey('after'), change: 'added', isMetadata: true }),
  ]);
  const children = isWhole ? undefined : both;
  return amended<DiffNode>(after, { label, change: 'changed', children, identity: undefined });
}

/** Whether they differ in something that neither their text nor their children show. */
function differsInvisibly(before: Node, after: Node): boolean {
  if (before.kind === 'symbol') return before.value() !== after.value();
  if (typeof before.identity !== 'function' || typeof after.identity !== 'function') return false;
  const source = (fn: unknown) => Function.prototype.toString.call(fn);
  return source(before.identity) !== source(after.identity);
}

/** The node's data, and the rows that it lacks. A container keeps its identity, to detect cycles. */
function comparedAs(node: Node): Node {
  const data = node.data?.();
  if (!data) return node;
  const { key, identity, computed, hidden } = node;
  if (!data.children) return amended<DiffNode>(data, { key });
  const children = hidden ? concatenated(data.children, hidden) : data.children;
  return amended<DiffNode>(data, { key, identity, computed, children });
}

/** Two instances with the same scalar as their data may still differ in their private fields. */
function sidesOf(left: Node, right: Node): [Node, Node] {
  const [before, after] = [comparedAs(left), comparedAs(right)];
  const areInstances = hasDerivedData(left) && hasDerivedData(right);
  const areScalars = areInstances && !before.children && !after.children;
  const isSame = areScalars && before.kind === after.kind && before.text() === after.text();
  return isSame ? [left, right] : [before, after];
}

/** Two containers that are being compared. */
interface Level {
  readonly before: Node;
  readonly after: Node;
  readonly pairs: Pair[];
  readonly rows: Node[];
  readonly counts: Record<Change, number>;
  readonly computedDepth: number;
  next: number;
}

function containerRow({ before, after, rows, counts }: Level): DiffNode {
  const tally = Object.entries(counts).filter(([, count]) => count > 0);
  const notes = tally.map(([change, count]) => `${groupDigits(count)} ${change}`);
  if (before.type !== after.type) notes.unshift(`was ${before.type}`);
  return {
    key: after.key,
    kind: after.kind,
    type: after.type,
    wholeSize: wholeSizeOf(after),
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
  readonly #levels: Level[] = [];
  /** Pairs of objects that were met before, with their row once they are known to differ. */
  readonly #visited = new Map<object | number, Map<object | number, DiffNode | undefined>>();

  *run(before: Node, after: Node): Task<DiffNode | undefined> {
    const counts = { added: 0, removed: 0, changed: 0 };
    const pairs: Pair[] = [[before, after]];
    const top: Level = { before, after, pairs, rows: [], counts, computedDepth: 0, next: 0 };
    this.#levels.push(top);
    for (let done = 1; top.next === 0 || this.#levels.length > 1; done++) {
      const level = this.#levels.at(-1)!;
      const pair = level.pairs[level.next++];
      const row = pair ? yield* this.#compare(pair, level) : yield* this.#close();
      if (row) {
        const parent = this.#levels.at(-1)!;
        parent.counts[row.change!]++;
        parent.rows.push(row);
      }
      if (done % PAIRS_PER_STEP === 0) yield { label: 'Comparing', done };
    }
    return top.rows[0];
  }

  /** Returns the pair's row, or pushes a level to compare its children. */
  *#compare([left, right]: Pair, parent: Level): Task<DiffNode | undefined> {
    if (!left || !right) {
      return amended<DiffNode>((left ?? right)!, { change: left ? 'removed' : 'added' });
    }
    if (left.identity && left.identity === right.identity) return undefined;
    const [before, after] = sidesOf(left, right);
    if (before.kind !== after.kind || differsInvisibly(before, after)) {
      return changedLeaf(before, after);
    }
    if (!before.children && !after.children) return yield* this.#compareText(before, after);

    const computedDepth = parent.computedDepth + Number(!!(before.computed || after.computed));
    if (computedDepth > MAX_COMPUTED_DEPTH || this.#levels.length > MAX_DEPTH + 1) {
      this.isPartial = true;
      return undefined;
    }
    if (before.identity && after.identity) {
      const partners = cached(this.#visited, before.identity, () => new Map());
      const known = partners.get(after.identity);
      if (partners.has(after.identity)) {
        return known && amended<DiffNode>(known, { key: after.key });
      }
      partners.set(after.identity, undefined);
    }
    const pairs = yield* pairChildren(before, after);
    const counts = { added: 0, removed: 0, changed: 0 };
    this.#levels.push({ before, after, pairs, rows: [], counts, computedDepth, next: 0 });
    return undefined;
  }

  *#compareText(before: Node, after: Node): Task<DiffNode | undefined> {
    const texts = yield* textDifference(before, after);
    const isSame = !texts && (!before.identity || !after.identity || before.type === after.type);
    return isSame ? undefined : changedLeaf(before, after, texts);
  }

  *#close(): Task<DiffNode | undefined> {
    const level = this.#levels.pop()!;
    const { before, after, rows } = level;
    const row = rows.length > 0 ? containerRow(level) : yield* this.#compareText(before, after);
    if (before.identity && after.identity) {
      this.#visited.get(before.identity)!.set(after.identity, row);
    }
    return row;
  }
}

/** Only what differs, with its ancestors. A notice, with no `change`, if nothing does. */
export function* diffNodes(before: Node, after: Node): Task<DiffNode> {
  const comparison = new Comparison();
  const isGrowing = before.children?.growing || after.children?.growing;
  const row = yield* comparison.run(before, after);
  const caveats = [
    comparison.isPartial && 'parts that lie too deep were not compared',
    isGrowing && 'more is still being read',
  ].filter(Boolean);
  if (!row) return noticeNode(ROOT_KEY, ['no differences', ...caveats].join('; '));
  const note = [row.note, ...caveats].filter(Boolean).join('; ') || undefined;
  return amended<DiffNode>(row, { key: ROOT_KEY, note });
}
