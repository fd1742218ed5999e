import type { Step, Task } from '../support/task.js';
import { isScalar } from './describe.js';
import type { Direction } from './motion.js';
import type { Key, Node } from './node.js';
import { plainStep } from './path.js';
import type { Pattern } from './pattern.js';
import { compareRows, Row } from './row.js';
import { progressAt, Walker } from './walk.js';

const BATCH_MS = 1;
const LONGEST_WHOLE_TEXT = 1 << 20;
/** How long a match can be and still be found across two pieces of a longer text. */
const CHUNK_OVERLAP = 4096;

function keyText(key: Key): string | undefined {
  if (key.kind === 'root' || key.kind === 'index' || key.kind === 'member') return undefined;
  if (key.kind !== 'entry') return String(plainStep(key));
  return key.node.label ?? key.node.text();
}

/** The texts of a row that a pattern is tried on. */
function textsOf(node: Node): string[] {
  const texts = [keyText(node.key), node.label];
  const text = node.text(LONGEST_WHOLE_TEXT);
  if (node.kind !== 'notice' && (text !== '' || node.kind === 'string')) texts.push(text);
  const showsType = node.kind === 'error' || !isScalar(node);
  if (showsType && node.type !== 'Object' && node.type !== 'Array') texts.push(node.type);
  return texts.filter((each) => each !== undefined);
}

function* matchesLongText(node: Node, pattern: Pattern): Task<boolean> {
  if (!node.textChunks || node.text(LONGEST_WHOLE_TEXT).length < LONGEST_WHOLE_TEXT) return false;
  let carried = '';
  for (const chunk of node.textChunks()) {
    if (pattern.testAll([carried + chunk])[0]) return true;
    carried = chunk.slice(-CHUNK_OVERLAP);
    yield;
  }
  return false;
}

export type RowStream = Generator<Row | Step, void, unknown>;

/** Keeps the rows that pass a test. */
export type RowTest = (rows: readonly Row[]) => RowStream;

export function patternTest(pattern: Pattern): RowTest {
  return function* (rows) {
    const texts = rows.map(({ node }) => textsOf(node));
    const results = pattern.testAll(texts.flat());
    let offset = 0;
    for (const [index, row] of rows.entries()) {
      const end = offset + texts[index]!.length;
      let isMatch = false;
      for (; offset < end; offset++) isMatch ||= results[offset]!;
      if (isMatch || (row.node.textChunks && (yield* matchesLongText(row.node, pattern))))
        yield row;
    }
  };
}

/** The rows of a walk that pass. They are tested in batches, since guarding a pattern has a cost. */
export function* matching(walk: RowStream, test: RowTest, label: string): RowStream {
  let batch: Row[] = [];
  let deadline = performance.now() + BATCH_MS;
  for (const item of walk) {
    const isRow = item instanceof Row;
    if (isRow) batch.push(item);
    if (isRow && performance.now() < deadline) continue;
    yield* test(batch);
    batch = [];
    yield isRow ? progressAt(item, label) : item;
    deadline = performance.now() + BATCH_MS;
  }
  yield* test(batch);
}

interface Found {
  readonly row: Row;
  readonly wrapped: boolean;
}

export interface Tally {
  total: number;
  /** The number of the match at the cursor, from 1. */
  ordinal?: number;
  isComplete: boolean;
}

export class Search {
  readonly #walker: Walker;

  constructor(
    readonly pattern: Pattern,
    private readonly root: Row,
    awaitsGrowth: () => boolean,
  ) {
    this.#walker = new Walker(pattern.needle, awaitsGrowth);
  }

  #matches(from: Row, direction: Direction, isInclusive: boolean, label: string): RowStream {
    const rest = this.#walker.rows(from, direction);
    function* rows(): RowStream {
      if (isInclusive) yield from;
      yield* rest;
    }
    return matching(rows(), patternTest(this.pattern), label);
  }

  *#first(from: Row, direction: Direction, isInclusive: boolean): Task<Row | undefined> {
    for (const item of this.#matches(from, direction, isInclusive, 'Searching')) {
      if (item instanceof Row) return item;
      yield item;
    }
    return undefined;
  }

  /** The nearest match from `from`, wrapping round. Its row is not kept. */
  *find(from: Row, direction: Direction, isInclusive = false): Task<Found | undefined> {
    this.#walker.settleAt(from);
    const ahead = yield* this.#first(from, direction, isInclusive);
    if (ahead) return { row: ahead, wrapped: false };
    if (from === this.root && direction === 1 && isInclusive) return undefined;
    const start = direction === 1 ? this.root : yield* this.#walker.last(this.root);
    const row = yield* this.#first(start, direction, true);
    return row && { row, wrapped: true };
  }

  /** Counts all matches into `tally`, and finds the number of `current` among them. */
  *count(tally: Tally, current: Row): Task {
    for (const item of this.#matches(this.root, 1, true, 'Counting')) {
      if (!(item instanceof Row)) {
        yield item;
        continue;
      }
      tally.total++;
      const isCurrent = item.index === current.index && compareRows(item, current) === 0;
      if (isCurrent) tally.ordinal = tally.total;
    }
    tally.isComplete = true;
  }
}
