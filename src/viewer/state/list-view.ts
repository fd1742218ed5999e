// A list seen through steps (filter, sort, group, hide), as a table or in the tree.
import type { Query } from '#query/query-bundle.js';
import { groupDigits } from '#core/text/numbers.js';
import { sizeText } from '#core/tree/describe.js';
import { openToDepth } from '#core/tree/expansion.js';
import type { Key, Node } from '#core/tree/node.js';
import { amended, labelKey, ROOT_KEY, glanceAt } from '#core/tree/nodes.js';
import { refresh } from '#core/tree/refresh.js';
import { Row } from '#core/tree/row.js';
import { Columns } from './columns.js';
import type { ResultNode } from '#query/lists.js';

/** A live list ends in its properties and a proxy's slots. Only the row for more items stays. */
function withoutProperties(list: Node): Node {
  const children = list.children!;
  let { count } = children;
  const isProperty = (row: Node) => row.isMetadata && !(row.key.kind === 'label' && row.activate);
  while (count > 0 && isProperty(glanceAt(children, count - 1))) count--;
  if (count === children.count) return list;
  return amended(list, {
    children: { count, at: (index) => children.at(index), expect: children.expect },
  });
}

function rootNodeOf(query: Query): Node {
  const list = withoutProperties(query.list);
  const node = query.previous ? query.node : list;
  return amended<ResultNode>(node, {
    key: ROOT_KEY,
    isResult: true,
    get note() {
      const isFiltered = !query.isGrouped && node.children!.count < list.children!.count;
      return isFiltered
        ? `${groupDigits(node.children!.count)} of ${sizeText(list)} shown`
        : undefined;
    },
    // Reading it again means running the query again, which is a job.
    reread: () => rootNodeOf(query),
  });
}

/** The rows and columns after one step. Undo returns to the previous result and its cursor. */
export class ListResult {
  #query: Query;
  #root: Row;
  #revision: number;
  #hasRun: boolean;
  #savedCursor: Row | undefined;

  constructor(
    query: Query,
    listKeys: readonly Key[],
    readonly columns: Columns,
  ) {
    this.#query = query;
    this.#revision = query.revision;
    this.#hasRun = query.steps.length === 0;
    // Groups are no part of the data, so no path leads to them.
    const path = query.isGrouped ? [...listKeys, labelKey('groups')] : listKeys;
    this.#root = new Row(rootNodeOf(query), undefined, 0, path);
  }

  get query(): Query {
    return this.#query;
  }

  get root(): Row {
    return this.#root;
  }

  /** Whether its query has come to an end at least once. */
  get hasRun(): boolean {
    return this.#hasRun;
  }

  /** Where the cursor was when the next step was added. */
  get savedCursor(): Row | undefined {
    return this.#savedCursor;
  }

  saveCursor(cursor: Row): void {
    this.#savedCursor = cursor;
  }

  /** A run has ended: of its own query, or of the same steps over a list that was read anew. */
  finishRun(query: Query): void {
    const isNew = query !== this.#query;
    this.#query = query;
    if (isNew) refresh(this.#root, rootNodeOf(query));
    else this.followQuery();
    this.#revision = query.revision;
    this.#hasRun = true;
  }

  /** Brings the rows up to date, if the query has reordered them. */
  followQuery(): void {
    if (this.#revision === this.#query.revision) return;
    this.#revision = this.#query.revision;
    // During the first run the cursor keeps its index. Afterwards it follows its record.
    if (this.#hasRun) refresh(this.#root, this.#root.node);
    else this.#root.dropChildren();
  }
}

export class ListView {
  #isTable = false;
  readonly #results: ListResult[];
  readonly #warnings = new WeakMap<ListResult, readonly string[]>();

  /** `listRow` is the list in the tree that this view stands in for. `query` has no steps. */
  constructor(
    readonly listRow: Row,
    query: Query,
  ) {
    this.#results = [new ListResult(query, listRow.keys(), new Columns())];
  }

  get isTable(): boolean {
    return this.#isTable;
  }

  get result(): ListResult {
    return this.#results.at(-1)!;
  }

  get hasSteps(): boolean {
    return this.#results.length > 1;
  }

  /** How many columns the steps have hidden. */
  get hiddenCount(): number {
    return this.result.query.steps.filter(({ kind }) => kind === 'columns' || kind === 'hide')
      .length;
  }

  setTable(isTable: boolean): void {
    this.#isTable = isTable;
    if (isTable) openToDepth(this.result.root, 1);
  }

  /** Those of a result's warnings that the result before it did not have. */
  takeNew(warnings: readonly string[], result: ListResult): string[] {
    const before = this.#results[this.#results.indexOf(result) - 1];
    const said = [result, before].flatMap((each) => (each && this.#warnings.get(each)) ?? []);
    this.#warnings.set(result, warnings);
    return warnings.filter((warning) => !said.includes(warning));
  }

  /** With `replacesLast`, undo skips the current result. */
  push(query: Query, { replacesLast = false } = {}): ListResult {
    // Groups and records have different columns, so those of the latest of the same kind are kept.
    const lastOfSameKind = this.#results.findLast(
      (result) => result.query.isGrouped === query.isGrouped,
    );
    const isNewGrouping = query.isGrouped && lastOfSameKind !== this.result;
    const columns =
      lastOfSameKind && !isNewGrouping ? lastOfSameKind.columns.copy() : new Columns();
    if (replacesLast) this.pop();
    this.#results.push(new ListResult(query, this.listRow.keys(), columns));
    return this.result;
  }

  pop(): void {
    if (this.hasSteps) this.#results.pop();
    if (this.#isTable) openToDepth(this.result.root, 1);
  }

  /** The row of the tree for a row of this view, or the nearest to it that there is. */
  rowInTree(row: Row): Row {
    const { listRow } = this;
    const { query, root } = this.result;
    const [, record, ...below] = row.lineage();
    if (!record || query.isGrouped || record.index < root.added.length) return listRow;
    if (query.list !== query.input) return listRow;
    const index = query.positionAt(record.index - root.added.length) + listRow.added.length;
    if (!(index < listRow.count)) return listRow;
    const inTree = listRow.store().child(index);
    return this.hiddenCount > 0 ? inTree : inTree.followPathOf(below);
  }

  /** The row of this view for a row of the tree. The root, if its record is not on show. */
  rowFor(inTree: Row): Row {
    const { query, root } = this.result;
    const [record, ...below] = inTree.lineage().slice(this.listRow.depth + 1);
    const isSameList = query.list === query.input && !query.isGrouped;
    if (record?.parent !== this.listRow || !isSameList) return root;
    const index = query.indexOf(record.index - this.listRow.added.length);
    if (index < 0) return root;
    const row = root.child(index + root.added.length);
    return this.hiddenCount > 0 ? row : row.followPathOf(below);
  }
}
