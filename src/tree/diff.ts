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
import { pairChildren, type Pair } from './pair-children.js';

const LABEL_CLIP = 40;
const PAUSE_EVERY = 256;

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
  readonly #met = new Map<object | number, Map<object | number, Node | undefined>>();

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
      const partners =
        this.#met.get(before.identity) ?? new Map<object | number, Node | undefined>();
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
