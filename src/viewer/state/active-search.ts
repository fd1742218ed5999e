import type { Direction } from '#core/tree/motion.js';
import type { Pattern } from '#core/search/pattern.js';
import type { Row } from '#core/tree/row.js';
import { Search, type MatchCount } from '#core/search/search.js';
import { Walker } from '#core/search/walk.js';
import type { Task } from '#core/task.js';
import type { Thoroughness } from '#sources/values/search/match-index.js';
import { PatternSeekers } from './seekers.js';

/** The search of a tab, with how many matches there are and which one the cursor is on. */
export class ActiveSearch {
  readonly seekers: PatternSeekers;
  /** They differ only for live values, in how long they wait for slow getters. */
  readonly finders: Record<Thoroughness, Search>;
  #tally: MatchCount | undefined;
  #current: Row | undefined;

  constructor(
    readonly pattern: Pattern,
    root: Row,
    awaitsGrowth: () => boolean,
    shownRows: readonly Row[] = [],
  ) {
    const seekers = (this.seekers = new PatternSeekers(pattern));
    const walker = new Walker(seekers.seekerOf, awaitsGrowth);
    for (const row of shownRows) walker.neverSkip(row);
    const finder = (thoroughness: Thoroughness) =>
      new Search(pattern, root, walker.withSeekers(seekers.finderFor(thoroughness)));
    this.finders = { quick: finder('quick'), bounded: finder('bounded'), full: finder('full') };
  }

  /** Fills the tally. The count stays open if slow getters were left out. */
  *count(tally: MatchCount, current: Row): Task {
    yield* this.finders.bounded.count(tally, current);
    tally.isComplete = !this.seekers.hasProofsLeft;
  }

  get tally(): MatchCount | undefined {
    return this.#tally;
  }

  /** The match that `tally.ordinal` counts. */
  get current(): Row | undefined {
    return this.#current;
  }

  get foundNothing(): boolean {
    return this.#tally?.isComplete === true && this.#tally.total === 0;
  }

  /** The number of matches, if they are all counted and `row` is the one with the ordinal. */
  totalFrom(row: Row): number | undefined {
    const tally = this.#tally;
    const isNumbered = tally?.isComplete && tally.ordinal !== undefined && this.#current === row;
    return isNumbered ? tally.total : undefined;
  }

  noteNoMatch(): void {
    this.#tally = { total: 0, isComplete: true };
  }

  /** Gives an empty tally, which the counting job fills. A match in a lens's text has no row. */
  startCount(current: Row | undefined): MatchCount {
    this.#current = current;
    return (this.#tally = { total: 0, isComplete: false });
  }

  /** Moves the ordinal on, where `totalFrom` gave a number. */
  stepTo(row: Row, direction: Direction, steps: number): void {
    const tally = this.#tally!;
    tally.ordinal = ((tally.ordinal! - 1 + direction * steps + tally.total) % tally.total) + 1;
    this.#current = row;
  }
}
