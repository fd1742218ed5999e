import type { Config } from '../config/config.js';
import type { Settings } from '../config/settings.js';
import { nearestShown, reveal } from '../tree/expansion.js';
import { unfilteredNode } from '../tree/filter.js';
import type { Needle, Node } from '../tree/node.js';
import { ROOT_KEY } from '../tree/nodes.js';
import { keyValue } from '../tree/path.js';
import { prune, Row } from '../tree/row.js';
import type { RowTest, Search, Tally } from '../tree/search.js';
import { Selection } from '../tree/selection.js';
import type { Source } from '../tree/source.js';
import type { Scope } from '../values/expression.js';
import type { Reader } from '../values/reader.js';
import { LensView } from './lens-view.js';

export interface TabSetup {
  /** The type of the root, if not given. */
  readonly title?: string;
  readonly settings: Settings;
  /** The settings given for this tab alone. */
  readonly overrides?: Config;
  /** The file and line of the call that opened it. */
  readonly caller?: string;
  /** The file that its nodes read from, for a tab made from another's rows. */
  readonly origin?: Source;
  /** Whether it starts by following its source, as after `F`. */
  readonly isFollowing?: boolean;
  /** The variables that JavaScript typed on this row can use, if not the console's. */
  readonly scopeAt?: (row: Row) => Scope;
  /** Makes the reader of live values, which consults the tab's settings. */
  readonly readerFor: (settings: () => Settings) => Reader;
}

export interface ActiveSearch {
  search: Search;
  tally?: Tally;
  /** The match that `tally.ordinal` counts. */
  current?: Row;
}

export interface ActiveFilter {
  readonly text: string;
  readonly test: RowTest;
  readonly needle?: Needle;
  matches: number;
}

const FEWEST_ROWS_TO_PRUNE = 2000;

/** One tree, and where the user stands in it. */
export class Tab {
  readonly title: string;
  readonly caller: string | undefined;
  readonly overrides: Config;
  readonly source: Source;
  readonly origin: Source;
  readonly reader: Reader;
  settings: Settings;

  /** The whole tree. */
  readonly wholeRoot: Row;
  /** The tree on show: the whole one, or what a filter leaves of it. */
  root: Row;
  cursor: Row;
  /** The first row of the view. */
  top: Row;
  pan = 0;
  /** Whether `w` or `s` has moved the view since the last `0`. */
  isPannedVertically = false;
  wrapsLines = false;
  subject: 'value' | 'key' = 'value';
  isFollowing = false;
  search: ActiveSearch | undefined;
  filter: ActiveFilter | undefined;
  readonly selection = new Selection();
  /** Rows of the whole tree. */
  readonly marks = new Map<string, Row>();
  readonly lens = new LensView();
  /** The rows of the latest frame, by line. */
  shownRows: readonly Row[] = [];
  #turnsUntilPrune = 0;

  constructor(
    readonly setup: TabSetup,
    open: (reader: Reader) => Source,
  ) {
    this.isFollowing = setup.isFollowing ?? false;
    this.caller = setup.caller;
    this.settings = setup.settings;
    this.overrides = setup.overrides ?? {};
    this.reader = setup.readerFor(() => this.settings);
    this.source = open(this.reader);
    this.title = setup.title ?? this.source.root.type;
    this.origin = setup.origin ?? this.source;
    this.wholeRoot = this.root = this.cursor = this.top = new Row(this.source.root);
  }

  useSettings(settings: Settings): void {
    this.settings = settings;
  }

  /** Puts the cursor on a row, opening the way to it. */
  goTo(row: Row): void {
    this.cursor = row.keep();
    reveal(this.cursor);
  }

  /** Shows another tree: a filtered one, or the whole one again. */
  show(root: Row, cursor: Row): void {
    this.root = this.top = root;
    this.selection.clear();
    this.search = undefined;
    this.goTo(cursor);
  }

  /** Brings the cursor and the view back onto rows that are on show. */
  settle(): void {
    this.cursor = nearestShown(this.cursor);
    this.top = nearestShown(this.top);
  }

  /** The selected rows, or the cursor's. They are not kept. */
  targets(): Iterable<Row> {
    return this.selection.isEmpty ? [this.cursor] : this.selection.rows();
  }

  /** What lenses and Enter get from a row: its value or its key. */
  subjectOf({ node }: Row): Node {
    if (this.subject === 'value') return unfilteredNode(node);
    return node.key.kind === 'entry'
      ? node.key.node
      : this.reader.node(keyValue(node.key), ROOT_KEY);
  }

  /** Frees the rows that scrolling left behind. */
  prune(): void {
    const held = [this.cursor, this.top, this.search?.current ?? this.root];
    const inUse = [
      ...held,
      ...this.shownRows,
      ...this.marks.values(),
      ...this.selection.heldRows(),
    ];
    const remaining = prune(this.root, new Set(inUse));
    this.#turnsUntilPrune = Math.max(FEWEST_ROWS_TO_PRUNE, remaining) / 40;
  }

  /** Prunes now and then, so that the cost stays small beside that of the frames. */
  tidy(): void {
    if (--this.#turnsUntilPrune <= 0) this.prune();
  }
}
