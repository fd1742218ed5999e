// Lets a search of live values skip the rows that lead to no match. It loads at the first search.
import type { Pattern } from '#core/search/pattern.js';
import { keyText, searchableTexts } from '#core/search/search.js';
import type { Seeker } from '#core/search/walk.js';
import type { Task } from '#core/task.js';
import type { Children, Node } from '#core/tree/node.js';
import { glanceAt } from '#core/tree/nodes.js';
import { createPacer } from '#core/write/walking.js';
import type { Reader } from '../reader.js';
import { asLiveObject, MatchIndex, type Entry, type Gap } from './match-index.js';
import { TextTests } from './text-tests.js';
import { bisect } from '#core/bisect.js';

/** The children of a row are sorted out this many at a time, so that a near match comes at once. */
const BLOCK_ROWS = 2048;

/** Each with the key that reaches it. The likeliest to hide a match come first. */
const GAP_TEXTS: Record<Gap, string> = {
  closures: 'closures (press @)',
  getters: 'getters with effects (→)',
  descriptions: 'descriptions with effects (the ( key)',
  keys: 'inside Map keys (< t)',
  depth: 'the deepest rows (t)',
};

export class LiveSearch {
  readonly #pattern: Pattern;
  readonly #index: MatchIndex;

  constructor(reader: Reader, pattern: Pattern) {
    this.#pattern = pattern;
    this.#index = new MatchIndex(reader, pattern);
  }

  /** What it has met and not looked into. */
  get unsearched(): string[] {
    const gaps = Object.keys(GAP_TEXTS) as Gap[];
    return gaps.filter((gap) => this.#index.gaps.has(gap)).map((gap) => GAP_TEXTS[gap]);
  }

  /**
   * `parent` is a live object, or has live objects as its children, as a table does. `ownSeeker`
   * can only skip primitives, but needs no nodes for that.
   */
  seekerOf(children: Children, parent: Node, ownSeeker: Seeker | undefined): Seeker {
    const index = this.#index;
    const live = asLiveObject(parent);
    const entry = live && index.addRoot(live.identity);
    const blocks = new Map<number, number[]>();
    const candidatesFrom = (first: number) => this.#candidates(children, first, entry);

    return function* (from, direction) {
      yield* index.complete();
      if (index.hasGivenUp) return from;
      if (entry && !entry.leadsToMatch) return -1;
      for (let next = from; next >= 0 && next < children.count;) {
        if (ownSeeker) next = yield* ownSeeker(next, direction);
        if (next < 0) break;
        const first = next - (next % BLOCK_ROWS);
        if (!blocks.has(first)) blocks.set(first, yield* candidatesFrom(first));
        const found = nearest(blocks.get(first)!, next, direction);
        if (found !== undefined) return found;
        next = direction === 1 ? first + BLOCK_ROWS : first - 1;
      }
      return -1;
    };
  }

  /** The positions in one block whose rows may match, or may have a match below them. */
  *#candidates(children: Children, first: number, parent: Entry | undefined): Task<number[]> {
    const index = this.#index;
    const isDue = createPacer();
    const rows: Node[] = [];
    for (let at = first; at < Math.min(first + BLOCK_ROWS, children.count); at++) {
      rows.push(glanceAt(children, at));
      if (isDue()) yield;
    }
    const entries = rows.map((row) => {
      const live = asLiveObject(row);
      return live && index.addRoot(live.identity);
    });
    yield* index.complete();

    const positions = new Set<number>();
    const tests = new TextTests<number>(this.#pattern, (position) => positions.add(position));
    rows.forEach((row, offset) => {
      const entry = entries[offset];
      const isLeaf = !entry && row.kind !== 'notice' && !row.children && !row.textChunks;
      if (entry ? index.hasGivenUp || isWorthVisiting(entry, parent) : !isLeaf)
        positions.add(first + offset);
      else for (const text of this.#textsOf(row, isLeaf)) tests.add(text, first + offset);
    });
    tests.flush();
    return [...positions].sort((a, b) => a - b);
  }

  #textsOf(row: Node, isLeaf: boolean): string[] {
    return isLeaf
      ? searchableTexts(row, this.#pattern)
      : [keyText(row.key)].filter((text) => text !== undefined);
  }
}

/** An object is entered from the parent through which it was first reached, which is the nearest. */
function isWorthVisiting(entry: Entry, parent: Entry | undefined): boolean {
  const isReachedElsewhere =
    parent !== undefined && entry.hasLastingParent && entry.parent !== parent;
  return entry.isMatch || (entry.leadsToMatch && !isReachedElsewhere);
}

function nearest(
  ascending: readonly number[],
  from: number,
  direction: 1 | -1,
): number | undefined {
  const below = bisect(
    0,
    ascending.length,
    (index) => ascending[index]! < from + (direction === 1 ? 0 : 1),
  );
  return ascending[direction === 1 ? below : below - 1];
}

export declare const bundleName: 'live-search';
