// This folder searches and filters a tree of rows. A *pattern* is what the user typed. A *needle*
// is plain text that every match must contain, so a file can skip rows without parsing them.
import type { Step, Task } from '../task.js';
import { isScalar } from '../tree/describe.js';
import type { Direction } from '../tree/motion.js';
import type { Key, Node } from '../tree/node.js';
import { plainStep } from '../tree/path.js';
import type { Pattern } from './pattern.js';
import { compareRows, Row } from '../tree/row.js';
import { progressAt, Walker } from './walk.js';
import { asData } from '../tree/nodes.js';

const BATCH_MS = 1;
/** The rows near the cursor are tried for so long, before anything is prepared for a whole search. */
const QUICK_LOOK_MS = 8;
export const MAX_WHOLE_TEXT_LENGTH = 1 << 20;
/** How long a match can be and still be found across two pieces of a longer text. */
const CHUNK_OVERLAP = 4096;

/** A node whose row shows a word that its data lacks, such as `error` for a log level of 50. */
export interface AliasedNode extends Node {
  /** That word. A search for it finds the row. */
  readonly alias?: string;
  /** The same, for several. */
  readonly aliases?: readonly string[];
}

export function keyText(key: Key): string | undefined {
  if (key.kind === 'root' || key.kind === 'index' || key.kind === 'member') return undefined;
  if (key.kind !== 'entry') return String(plainStep(key));
  return key.node.label ?? key.node.text();
}

/** The row as the screen and JSON write it: `name: "ann"`, `"name": "ann"`, `"name":"ann"`. */
export function punctuatedTexts(node: Node): string[] {
  const key = keyText(node.key);
  const data = asData(node);
  const text = isScalar(data) ? data.text(MAX_WHOLE_TEXT_LENGTH) : '';
  const value = data.kind === 'string' ? `"${text}"` : text;
  if (key === undefined) return [value];
  return [
    value,
    `"${key}"`,
    `${key}: ${value}`,
    `${key}: ${text}`,
    `"${key}": ${value}`,
    `"${key}":${value}`,
  ];
}

/** What a search finds in a row, apart from its key. */
export function valueTexts(node: AliasedNode): string[] {
  const texts = [node.label, node.alias, node.data?.()?.text(MAX_WHOLE_TEXT_LENGTH) || undefined];
  texts.push(...(node.aliases ?? []));
  const text = node.text(MAX_WHOLE_TEXT_LENGTH);
  if (node.kind !== 'notice' && (text !== '' || node.kind === 'string')) texts.push(text);
  const showsType = node.kind === 'error' || !isScalar(node);
  if (showsType && node.type !== 'Object' && node.type !== 'Array') texts.push(node.type);
  return texts.filter((each) => each !== undefined);
}

export function searchableTexts(node: Node, pattern: Pattern): string[] {
  const texts = valueTexts(node);
  const key = keyText(node.key);
  if (key !== undefined) texts.push(key);
  if (pattern.readsPunctuation && node.kind !== 'notice') texts.push(...punctuatedTexts(node));
  return texts;
}

function* matchesLongText(node: Node, pattern: Pattern): Task<boolean> {
  if (!node.textChunks || node.text(MAX_WHOLE_TEXT_LENGTH).length < MAX_WHOLE_TEXT_LENGTH) {
    return false;
  }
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
    const texts = rows.map(({ node }) => searchableTexts(node, pattern));
    const results = pattern.testAll(texts.flat());
    let offset = 0;
    for (const [index, row] of rows.entries()) {
      const end = offset + texts[index]!.length;
      let isMatch = false;
      for (; offset < end; offset++) isMatch ||= results[offset]!;
      if (!isMatch && row.node.textChunks) isMatch = yield* matchesLongText(row.node, pattern);
      if (isMatch) yield row;
    }
  };
}

/** The rows of a walk that pass. They are tested in batches, since each timeout has a cost. */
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

function* firstRow(stream: RowStream): Task<Row | undefined> {
  for (const item of stream) {
    if (item instanceof Row) return item;
    yield item;
  }
  return undefined;
}

function* forAWhile(rows: RowStream, durationMs: number): RowStream {
  const deadline = performance.now() + durationMs;
  for (const row of rows) {
    yield row;
    if (performance.now() > deadline) return;
  }
}

interface Found {
  readonly row: Row;
  readonly wrapped: boolean;
}

export interface MatchCount {
  total: number;
  /** The number of the match at the cursor, from 1. */
  ordinal?: number;
  isComplete: boolean;
}

export class Search {
  readonly #walker: Walker;
  readonly #root: Row;

  constructor(
    readonly pattern: Pattern,
    root: Row,
    walker: Walker,
  ) {
    this.#root = root;
    this.#walker = walker;
  }

  #matches(from: Row, direction: Direction, isInclusive: boolean, label: string): RowStream {
    const rest = this.#walker.rows(from, direction);
    function* rows(): RowStream {
      if (isInclusive) yield from;
      yield* rest;
    }
    return matching(rows(), patternTest(this.pattern), label);
  }

  #first(from: Row, direction: Direction, isInclusive: boolean): Task<Row | undefined> {
    return firstRow(this.#matches(from, direction, isInclusive, 'Searching'));
  }

  /** The nearest match, breadth first, among the first children of each row. Its row is not stored. */
  *findNearest(from: Row): Task<Row | undefined> {
    const firstOf = (rows: RowStream) =>
      firstRow(matching(rows, patternTest(this.pattern), 'Searching'));
    const scout = new Walker(
      () => undefined,
      () => false,
    );
    scout.enterThrough(from);
    const near = yield* firstOf(forAWhile(scout.nearestFirst(from), QUICK_LOOK_MS));
    this.#walker.enterThrough(near ?? from);
    return near ?? (yield* firstOf(this.#walker.nearestFirst(from)));
  }

  /** The next match from `from`, wrapping round. Its row is not stored. */
  *find(from: Row, direction: Direction, isInclusive = false): Task<Found | undefined> {
    this.#walker.enterThrough(from);
    const ahead = yield* this.#first(from, direction, isInclusive);
    if (ahead) return { row: ahead, wrapped: false };
    if (from === this.#root && direction === 1 && isInclusive) return undefined;
    const start = direction === 1 ? this.#root : yield* this.#walker.last(this.#root);
    const row = yield* this.#first(start, direction, true);
    return row && { row, wrapped: true };
  }

  /** Counts all matches into `tally`, and finds the number of `current` among them. */
  *count(tally: MatchCount, current: Row): Task {
    for (const item of this.#matches(this.#root, 1, true, 'Counting')) {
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
