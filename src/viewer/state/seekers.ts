// How a search or a filter skips rows: a file scans its bytes, and live values have an index.
import { cached } from '#core/cached.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type { Children, Node } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import { needleSeeker, type Seeker, type SeekerFinder } from '#core/search/walk.js';
import { queryEngine } from '#query/engine.js';
import { ObjectNode } from '#sources/values/object-node.js';
import type { Reader } from '#sources/values/reader.js';
import type * as LiveSearchBundle from '#sources/values/search/live-search-bundle.js';

/** Below this, starting workers takes longer than looking at each record. */
const MIN_RECORDS_FOR_WORKERS = 5000;
/** A shorter list of rows, such as a table's, is visited row by row. */
const MIN_ROWS_FOR_INDEX = 32;

/** The seekers of one search. They remember what they have read. */
export interface Seekers {
  readonly seekerOf: SeekerFinder;
  /** What they have met and not looked into. */
  readonly unsearched: readonly string[];
}

export const NO_SEEKERS: Seekers = { seekerOf: () => undefined, unsearched: [] };

/** The reader of a live object, or of the live objects that a long list has as its children. */
function liveReaderOf(children: Children, parent: Node): Reader | undefined {
  if (parent instanceof ObjectNode) return parent.reader;
  const first = !parent.lazyValue && children.count >= MIN_ROWS_FOR_INDEX && children.at(0);
  return first instanceof ObjectNode ? first.reader : undefined;
}

export class PatternSeekers implements Seekers {
  readonly seekerOf = this.finderFor('full');
  readonly #pattern: Pattern;
  readonly #byNeedle: SeekerFinder;
  readonly #byRecords = new WeakMap<Children, Seeker | undefined>();
  readonly #liveSearches = new Map<Reader, LiveSearchBundle.LiveSearch>();

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
    this.#byNeedle = needleSeeker(pattern.needle);
  }

  get unsearched(): string[] {
    return [...new Set([...this.#liveSearches.values()].flatMap((each) => each.unsearched))];
  }

  get hasProofsLeft(): boolean {
    return [...this.#liveSearches.values()].some((each) => each.hasProofsLeft);
  }

  /** Whether a seeker has passed over getters that had not been run yet. */
  get mayHaveSkipped(): boolean {
    return [...this.#liveSearches.values()].some((each) => each.hasAnsweredEarly);
  }

  finderFor(thoroughness: LiveSearchBundle.Thoroughness): SeekerFinder {
    const known = new WeakMap<Node, { readonly seeker: Seeker | undefined }>();
    return (children, parent) => {
      if (parent.lazyValue || children.file) return this.#ownSeeker(children, parent);
      const create = () => ({ seeker: this.#liveSeeker(children, parent, thoroughness) });
      return cached(known, parent, create).seeker ?? this.#ownSeeker(children, parent);
    };
  }

  #liveSeeker(
    children: Children,
    parent: Node,
    thoroughness: LiveSearchBundle.Thoroughness,
  ): Seeker | undefined {
    const pattern = this.#pattern;
    const holdsNumbers = parent.kind === 'bytes' || ArrayBuffer.isView(parent.identity);
    const isOnlyPunctuation = pattern.readsPunctuation && !pattern.needle;
    const reader = holdsNumbers || isOnlyPunctuation ? undefined : liveReaderOf(children, parent);
    if (!reader) return undefined;
    const { LiveSearch } = loadBundle<typeof LiveSearchBundle>('live-search');
    const search = cached(this.#liveSearches, reader, () => new LiveSearch(reader, pattern));
    return search.seekerOf({
      node: parent,
      children,
      ownSeeker: this.#byNeedle(children, parent),
      thoroughness,
    });
  }

  /** A pattern with no literal text cannot be found by a byte search, so workers test each record. */
  #ownSeeker(children: Children, parent: Node): Seeker | undefined {
    if (this.#pattern.needle) return this.#byNeedle(children, parent);
    const isLong = children.count >= MIN_RECORDS_FOR_WORKERS || children.growing;
    if (!isLong || !children.file) return undefined;
    if (!this.#byRecords.has(children)) {
      this.#byRecords.set(children, queryEngine().recordSeeker(children, this.#pattern));
    }
    return this.#byRecords.get(children);
  }
}

/** `No match for /x`, with what was not searched and the keys that reach it. */
export function withUnsearched(message: string, { unsearched }: Seekers): string {
  return unsearched.length > 0 ? `${message}. Not searched: ${unsearched.join(', ')}` : message;
}
