// Lets a search of live values skip the rows that lead to no match. It loads at the first search.
import { nearestPosition } from '#core/bisect.js';
import type { Pattern } from '#core/search/pattern.js';
import { keyText, searchableTexts } from '#core/search/search.js';
import type { Seeker } from '#core/search/walk.js';
import type { Task } from '#core/task.js';
import type { Direction } from '#core/tree/motion.js';
import type { Children, Node } from '#core/tree/node.js';
import { glanceAt } from '#core/tree/nodes.js';
import { createPacer } from '#core/write/walking.js';
import type { Reader } from '../reader.js';
import { isObject, ownGetter, prototypeOf } from '../reflect.js';
import type { Entry } from './entries.js';
import { MatchIndex, type Thoroughness } from './match-index.js';
import { asLiveObject, type Gap } from './object-scanner.js';
import { TextTests } from './text-tests.js';
import { plural } from '#core/text/numbers.js';

export type { Thoroughness };

/** The children of a row are sorted out this many at a time, so that a near match comes at once. */
const BLOCK_ROWS = 1024;

/** Each with the keys that reach it. The likeliest to hide a match come first. */
const GAP_TEXTS: Record<Gap, string> = {
  closures: 'closures (press @)',
  getters: 'getters with effects (→)',
  descriptions: 'descriptions with effects (key "(")',
  longDescriptions: 'the rest of long descriptions (key "(")',
  keys: 'inside Map keys (< t)',
  depth: 'the deepest rows (t)',
};

/** The row whose children are sought: a live object, or a list of them such as a table. */
interface Parent {
  readonly node: Node;
  readonly children: Children;
  /** It can only skip primitives, but needs no nodes for that. */
  readonly ownSeeker: Seeker | undefined;
  readonly thoroughness: Thoroughness;
}

class ChildSeeker {
  readonly #index: MatchIndex;
  readonly #pattern: Pattern;
  readonly #parent: Parent;
  readonly #entry: Entry | undefined;
  /** By the position of its first row, each block's candidates. */
  readonly #blocks = new Map<number, { readonly positions: number[]; readonly isFinal: boolean }>();

  constructor(index: MatchIndex, pattern: Pattern, parent: Parent) {
    this.#index = index;
    this.#pattern = pattern;
    this.#parent = parent;
    const live = asLiveObject(parent.node);
    this.#entry = live && index.addRoot(live.identity);
  }

  readonly seek: Seeker = (from, direction) => this.#seek(from, direction);

  *#seek(from: number, direction: Direction): Task<number> {
    const { children, ownSeeker, thoroughness } = this.#parent;
    yield* this.#index.update(thoroughness);
    if (this.#index.hasGivenUp) return from;
    if (this.#entry && !this.#entry.leadsToMatch) return -1;
    for (let next = from; next >= 0 && next < children.count; yield) {
      if (ownSeeker) next = yield* ownSeeker(next, direction);
      if (next < 0) break;
      const afterObjects = this.#skipObjects(next, direction);
      if (afterObjects !== next) {
        next = afterObjects;
        continue;
      }
      const first = next - (next % BLOCK_ROWS);
      const positions = yield* this.#block(first);
      const candidates = { count: positions.length, at: (index: number) => positions[index]! };
      const found = nearestPosition(candidates, next, direction);
      if (found >= 0) return found;
      next = direction === 1 ? first + BLOCK_ROWS : first - 1;
    }
    return -1;
  }

  /** In an array, passes up to a block of objects that have nothing to find, without any nodes. */
  #skipObjects(from: number, direction: Direction): number {
    const array = this.#entry?.object as unknown[] | undefined;
    // Only an array that has a row for each element can seek.
    if (!array || !this.#parent.children.seek || prototypeOf(array) !== Array.prototype) {
      return from;
    }
    let next = from;
    for (; Math.abs(next - from) < BLOCK_ROWS; next += direction) {
      const element = ownGetter(array, next) ? undefined : array[next];
      if (!isObject(element)) break;
      const listed = this.#entry!.elements?.[next];
      const entry = listed?.object === element ? listed : this.#index.entryOf(element);
      if (!entry || entry.isWorthVisitingFrom(this.#entry)) break;
    }
    return next;
  }

  *#block(first: number): Task<number[]> {
    let block = this.#blocks.get(first);
    if (!block || (!block.isFinal && !this.#index.hasProofsLeft)) {
      const positions = yield* this.#candidates(first);
      block = { positions, isFinal: !this.#index.hasProofsLeft };
      this.#blocks.set(first, block);
    }
    return block.positions;
  }

  /** The positions in one block whose rows may match, or may have a match below them. */
  *#candidates(first: number): Task<number[]> {
    const { children, thoroughness } = this.#parent;
    const isDue = createPacer();
    const rows: { readonly node: Node; readonly entry: Entry | undefined }[] = [];
    for (
      let position = first;
      position < Math.min(first + BLOCK_ROWS, children.count);
      position++
    ) {
      const node = glanceAt(children, position);
      const live = asLiveObject(node);
      rows.push({ node, entry: live && this.#index.addRoot(live.identity) });
      if (isDue()) yield;
    }
    yield* this.#index.update(thoroughness);

    const positions = new Set<number>();
    const tests = new TextTests<number>(this.#pattern, (position) => positions.add(position));
    for (const [offset, { node, entry }] of rows.entries()) {
      const texts = this.#decidingTexts(node, entry);
      if (!texts) positions.add(first + offset);
      for (const text of texts ?? []) tests.add(text, first + offset);
      if (isDue()) yield;
    }
    tests.flush();
    return [...positions].sort((a, b) => a - b);
  }

  /** The texts of which one must match for the row to be visited. `undefined` if it must be. */
  #decidingTexts(node: Node, entry: Entry | undefined): string[] | undefined {
    if (!entry) {
      const isLeaf = node.kind !== 'notice' && !node.children && !node.textChunks;
      return isLeaf ? searchableTexts(node, this.#pattern) : undefined;
    }
    if (this.#index.hasGivenUp || entry.isWorthVisitingFrom(this.#entry)) return undefined;
    return [keyText(node.key)].filter((text) => text !== undefined);
  }
}

export class LiveSearch {
  readonly #pattern: Pattern;
  readonly #index: MatchIndex;

  constructor(reader: Reader, pattern: Pattern) {
    this.#pattern = pattern;
    this.#index = new MatchIndex(reader, pattern);
  }

  get hasProofsLeft(): boolean {
    return this.#index.hasProofsLeft;
  }

  get hasAnsweredEarly(): boolean {
    return this.#index.hasAnsweredEarly;
  }

  /** What it has met and not looked into. */
  get unsearched(): string[] {
    const gaps = Object.keys(GAP_TEXTS) as Gap[];
    const texts = gaps.filter((gap) => this.#index.gaps.has(gap)).map((gap) => GAP_TEXTS[gap]);
    const slow = `${plural(this.#index.waitingProofs, 'slow getter')} (press n)`;
    return this.hasProofsLeft ? [slow, ...texts] : texts;
  }

  seekerOf(parent: Parent): Seeker {
    return new ChildSeeker(this.#index, this.#pattern, parent).seek;
  }
}

export declare const bundleName: 'live-search';
