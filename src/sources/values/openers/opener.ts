/** Which relations `.` adds, and how they read. */
export interface RelationSettings {
  /** Show relations that have no records. Hiding them costs one query each when `.` is pressed. */
  empty: boolean;
  /** Show relations that go through a join table or model. */
  through: boolean;
  /** Show relations that carry a condition of their own. */
  scoped: boolean;
  /** Show each relation's kind beside it. */
  showKinds: boolean;
}

export interface PageRequest {
  offset: number;
  limit: number;
  signal: AbortSignal;
}

export interface Page {
  /** Fewer than `limit` means that this is the last page. */
  items: readonly unknown[];
  /** How many queries it took, where that is known. */
  queries?: number;
}

/** Records that are fetched when their row is opened, a page at a time. */
export interface Query {
  /** False if it gives one value or none: the row then becomes that value, or `null`. */
  many: boolean;
  load(request: PageRequest): Page | Promise<Page>;
}

export interface Relation extends Query {
  name: string;
  /** `has many`, `has one`, `belongs to`. */
  kind: string;
  through?: boolean;
  scoped?: boolean;
}

/**
 * Says how values of one type read in the tree. Everything but `load` is called while drawing,
 * so it must be quick and free of effects.
 */
export interface Opener<Value = never> {
  /** Whether this opener is for `value`. The first one that applies is used. */
  when(value: object): boolean;
  /** The name of the type, in place of the class's. */
  type?(value: Value): string;
  /** Text to show beside the type. */
  preview?(value: Value): string;
  /** Its rows, in place of its properties: an array of elements, a Map, or an object of fields. */
  children?(value: Value): object;
  /** What JSON, YAML, CSV, tables, search and diffs take it to be. `undefined` means itself. */
  data?(value: Value): unknown;
  /** What `.` adds. */
  relations?(value: Value): readonly Relation[];
  /** Marks the value as a lazy query, which runs when its row is opened. */
  query?(value: Value): Query | undefined;
}
