import type { Config } from '#config/config.js';
import type { Settings } from '#config/settings.js';
import type { Task } from '#core/task.js';
import { nearestShown, reveal } from '#core/tree/expansion.js';
import { unfilteredRow, updateFiltered, type Filtered } from '#core/search/filter.js';
import type { Node } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import { refresh } from '#core/tree/refresh.js';
import { prune, Row } from '#core/tree/row.js';
import type { RowTest } from '#core/search/search.js';
import { Selection } from '#core/tree/selection.js';
import type { Source } from '#core/tree/source.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import type { Reader } from '#sources/values/reader.js';
import { ActiveSearch } from './active-search.js';
import { Highlights } from './highlights.js';
import { LensView, type Subject } from './lens-view.js';
import type { ListView } from './list-view.js';
import type { Seekers } from './seekers.js';
import { Viewport } from './viewport.js';

/** Makes a tab's root again from the root of its origin. */
export type Derivation = (originRoot: Node) => Task<Node>;

const MAX_TITLE_TEXT_LENGTH = 100;

/** `IncomingMessage POST /users`, so that the tabs of several calls can be told apart. */
function titleOf(root: Node): string {
  const hasLastingText = root.kind === 'object' && !root.pending;
  const text = hasLastingText ? root.text(MAX_TITLE_TEXT_LENGTH) : '';
  return text === '' || text.startsWith(root.type) ? root.type : `${root.type} ${text}`;
}

export interface TabSetup {
  /** The type of the root, if not given. */
  readonly title?: string;
  readonly settings: Settings;
  /** The settings given for this tab alone. */
  readonly overrides?: Config;
  /** The file and line of the call that opened it. */
  readonly caller?: string;
  /** The source that its nodes read from, for a tab made from another's rows. */
  readonly origin?: Source;
  /** For such a tab, how to follow a rewritten file. Without it, the tab is a copy. */
  readonly derivation?: Derivation;
  /** Whether it starts by following its source, as after `F`. */
  readonly isFollowing?: boolean;
  /** The variables that JavaScript typed on this row can use, if not the console's. */
  readonly scopeAt?: (row: Row) => Scope;
  /** Makes the reader of live values, which consults the tab's settings. */
  readonly readerFor: (settings: () => Settings, warn: (text: string) => void) => Reader;
}

/** What `&` was given, as a test of rows at any depth. */
export interface RowFilter {
  readonly text: string;
  readonly test: RowTest;
  /** Each run needs its own, since the values may have changed. */
  readonly createSeekers: () => Seekers;
  readonly runsUserCode: boolean;
  /** If nothing matched because the predicate failed, throws its error. */
  explainNoMatch?(): void;
  /** What it guessed or could not read. Ask after a run. */
  warnings?(): string[];
}

const MIN_ROWS_TO_PRUNE = 2000;
/** The next pruning waits one frame for every this many stored rows, which keeps its cost low. */
const ROWS_PER_FRAME = 40;

/** One tree, with its cursor, selection, search and filter. */
export class Tab {
  /** These two change as a paused program steps. */
  title: string;
  caller: string | undefined;
  readonly overrides: Config;
  readonly source: Source;
  readonly origin: Source;
  readonly reader: Reader;
  /** The tree before any filter. */
  readonly wholeRoot: Row;
  readonly selection = new Selection();
  readonly viewport: Viewport;
  readonly lens = new LensView((text) => this.warn(text));
  readonly highlights = new Highlights();
  /** Whether `S` writes CSV without the guard against formulas. */
  writesRawCells = false;

  #settings: Settings;
  #cursor: Row;
  #subject: Subject = 'value';
  #isFollowing: boolean;
  #search: ActiveSearch | undefined;
  #filter: (RowFilter & Filtered) | undefined;
  #list: ListView | undefined;
  #focus: Row | undefined;
  #commandLine: readonly string[] | undefined;
  #latestResults: readonly Row[] = [];
  readonly #marks = new Map<string, Row>();
  readonly #warnings: string[] = [];
  #framesUntilPrune = 0;

  constructor(
    readonly setup: TabSetup,
    open: (reader: Reader) => Source,
  ) {
    this.caller = setup.caller;
    this.overrides = setup.overrides ?? {};
    this.#settings = setup.settings;
    this.#isFollowing = setup.isFollowing ?? false;
    this.reader = setup.readerFor(() => this.#settings, this.warn);
    this.source = open(this.reader);
    this.title = setup.title ?? titleOf(this.source.root);
    this.origin = setup.origin ?? this.source;
    this.wholeRoot = this.#cursor = new Row(this.source.root);
    this.viewport = new Viewport(this.wholeRoot);
  }

  get settings(): Settings {
    return this.#settings;
  }

  /** The tree on show: the whole one, or what a filter leaves of it, or one list after some steps. */
  get root(): Row {
    return this.#list?.result.root ?? this.#filter?.root ?? this.wholeRoot;
  }

  get cursor(): Row {
    return this.#cursor;
  }

  /** The row that was asked for. In a table it may lie inside the cursor's record. */
  get focus(): Row {
    return this.#focus?.lineage()[1] === this.#cursor ? this.#focus : this.#cursor;
  }

  /** The row that the lens shows. */
  get lensRow(): Row {
    return this.lens.pinnedRow(this.root) ?? this.#cursor;
  }

  get list(): ListView | undefined {
    return this.#list;
  }

  get isTable(): boolean {
    return this.#list?.isTable ?? false;
  }

  get isOnGroup(): boolean {
    const { parent, index } = this.#cursor;
    const isGrouped = this.#list?.result.query.isGrouped === true;
    return isGrouped && parent === this.root && index >= parent.added.length;
  }

  /** The words after `scry` that open this tab, if a command line did. */
  get commandLine(): readonly string[] | undefined {
    return this.#commandLine;
  }

  get subject(): Subject {
    return this.#subject;
  }

  get isFollowing(): boolean {
    return this.#isFollowing;
  }

  get search(): ActiveSearch | undefined {
    return this.#search;
  }

  get filter(): (RowFilter & Filtered) | undefined {
    return this.#filter;
  }

  /** Rows of the whole tree. */
  get marks(): ReadonlyMap<string, Row> {
    return this.#marks;
  }

  /** The rows that `c` has just added. They are forgotten when the cursor moves. */
  get latestResults(): readonly Row[] {
    return this.#latestResults;
  }

  /** The rows of the latest frame, by line. */
  get shownRows(): Row[] {
    return this.viewport.lines.map(({ row }) => row);
  }

  /** Whether an input that will end is still being read. False for a pipe, which may not. */
  readonly isLoading = (): boolean => this.origin.completeness === 'loading';

  /** The variables that JavaScript typed on this row can use. */
  scopeAt(row: Row, consoleScope: Scope): Scope {
    return this.setup.scopeAt?.(row) ?? consoleScope;
  }

  /** Notes a fault in the user's config. It may be found at any time, also while drawing. */
  readonly warn = (text: string): void => void this.#warnings.push(text);

  takeWarnings(): string[] {
    return this.#warnings.splice(0);
  }

  useSettings(settings: Settings): void {
    this.#settings = settings;
  }

  setCommandLine(words: readonly string[] | undefined): void {
    this.#commandLine = words;
  }

  /** Puts the cursor on a row, opening the way to it. In a table, that is on its record and column. */
  goTo(row: Row): void {
    const stored = row.store();
    this.#latestResults = [];
    if (this.#list?.isTable) {
      const [root, record, ...below] = stored.lineage();
      this.#list.result.columns.moveToKeys(below.map(({ node }) => node.key));
      this.#focus = stored;
      this.#cursor = record ?? root!;
      this.settle();
    } else {
      this.#focus = undefined;
      this.#cursor = stored;
      reveal(stored);
    }
  }

  /** Brings the cursor and the view back onto rows that are on show. */
  settle(): void {
    this.#list?.result.followQuery();
    this.#cursor = nearestShown(this.#cursor);
    // In a table the root is the header, which the cursor rests on only when there is no record.
    if (this.isTable && !this.#cursor.parent && this.root.count > 0) {
      this.#cursor = this.root.child(0);
    }
    this.viewport.settle();
  }

  toggleSubject(): void {
    this.#subject = this.#subject === 'value' ? 'key' : 'value';
  }

  setFollowing(isFollowing: boolean): void {
    this.#isFollowing = isFollowing;
  }

  setMark(name: string): void {
    const inTree = this.#list?.rowInTree(this.#cursor) ?? this.#cursor;
    this.#marks.set(name, this.#filter ? unfilteredRow(inTree) : inTree);
  }

  noteResults(rows: readonly Row[]): void {
    this.#latestResults = rows;
  }

  startSearch(pattern: Pattern): ActiveSearch {
    return (this.#search = new ActiveSearch(pattern, this.root, this.isLoading, this.shownRows));
  }

  /** Goes back to an earlier search, or to none. */
  restoreSearch(search: ActiveSearch | undefined): void {
    this.#search = search;
  }

  /** Forgets what the search has learned, after rows have changed. */
  restartSearch(): void {
    if (this.#search) this.startSearch(this.#search.pattern);
  }

  showFiltered(filter: RowFilter, filtered: Filtered): void {
    this.#filter = { ...filter, ...filtered };
    this.#enterTree(filtered.root);
  }

  /** Takes a later result of the same filter. Cursor, expansion and selection stay. */
  updateFiltered(later: Filtered): void {
    if (!this.#filter) return;
    updateFiltered(this.#filter.root, later);
    this.#filter = { ...this.#filter, matches: later.matches };
    this.selection.dropRemoved();
  }

  /** Shows one list in place of the tree, with the cursor on the same row if that is in it. */
  openList(list: ListView): void {
    this.#list = list;
    this.#enterTree(list.rowFor(this.#cursor));
  }

  /** Makes a change to the list's steps, and shows the result. */
  changeList(change: (list: ListView) => void): void {
    const list = this.#list;
    if (!list) return;
    list.result.saveCursor(this.#cursor);
    change(list);
    const { root, savedCursor } = list.result;
    this.#enterTree(savedCursor ? nearestShown(savedCursor) : root);
  }

  closeList(): void {
    const row = this.#list?.rowInTree(this.focus);
    this.#list = undefined;
    if (row) this.#enterTree(row);
  }

  /** Back to the whole tree, from a table too. */
  clearFilter(): void {
    this.closeList();
    if (!this.#filter) return;
    this.#filter = undefined;
    this.#enterTree(unfilteredRow(this.#cursor));
  }

  /** Reads the values again, from `root` if the source has a new one. The rows keep their state. */
  reread(root?: Node): void {
    this.prune();
    this.highlights.watch(this.shownRows, () => refresh(this.wholeRoot, root));
    this.selection.dropRemoved();
    if (this.#list?.listRow.isRemoved) this.closeList();
    this.restartSearch();
  }

  /** Frees the rows that scrolling left behind. */
  prune(): void {
    const inUse = [
      this.#cursor,
      this.viewport.top,
      this.#search?.current ?? this.root,
      ...this.shownRows,
      ...this.#marks.values(),
      ...this.selection.heldRows(),
    ];
    const remaining = prune(this.root, new Set(inUse));
    this.#framesUntilPrune = Math.max(MIN_ROWS_TO_PRUNE, remaining) / ROWS_PER_FRAME;
  }

  /** Called once a frame. */
  pruneIfDue(): void {
    this.#framesUntilPrune--;
    if (this.#framesUntilPrune <= 0) this.prune();
  }

  /** After `root` has become another tree. */
  #enterTree(cursor: Row): void {
    this.viewport.setTop(this.root);
    this.selection.clear();
    this.#search = undefined;
    this.goTo(cursor);
  }
}
