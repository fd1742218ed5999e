import type { ExtensionKind, Key, Node } from './node.js';
import { MAX_COMPUTED_DEPTH, MAX_DEPTH } from './nodes.js';

/** Rows that a key put under a row, ahead of its own children. */
export interface Addition {
  readonly origin: ExtensionKind | 'result';
  readonly nodes: readonly Node[];
}

/**
 * A node at its place in the tree. Rows exist only where the user has been: `child` makes and
 * keeps one, `peek` makes one for a walk to drop again, and `prune` frees those that say nothing
 * that the rules do not.
 */
export class Row {
  readonly depth: number;
  /** The rule: how many levels are open from here down. */
  reach: number;
  /** The exception to the rule, for this row alone. */
  override: boolean | undefined;
  /** The children that exist as rows, by index. */
  kept: Map<number, Row> | undefined;
  additions: readonly Addition[] = NO_ADDITIONS;
  added: readonly Node[] = NO_NODES;
  /** The children that hold added rows or results somewhere below them. */
  extended: Set<Row> | undefined;
  /** Whether `node` is the result of running the node that the parent gives. */
  isActivated = false;
  /** Set when a refresh no longer finds this row. */
  isRemoved = false;

  readonly #computedDepth: number;
  #cycleTarget: Row | null | undefined;

  constructor(
    public node: Node,
    readonly parent?: Row,
    public index = 0,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.reach = parent ? parent.childReach : 1;
    this.#computedDepth = (parent ? parent.#computedDepth : 0) + (node.computed ? 1 : 0);
  }

  get childReach(): number {
    return Math.max(0, this.reach - 1);
  }

  /** The ancestor that is the same object, if there is one. */
  get cycleTarget(): Row | undefined {
    if (this.#cycleTarget === undefined) {
      const { identity } = this.node;
      let ancestor = identity ? this.parent : undefined;
      while (ancestor && ancestor.node.identity !== identity) ancestor = ancestor.parent;
      this.#cycleTarget = ancestor ?? null;
    }
    return this.#cycleTarget ?? undefined;
  }

  /** The number of child rows, added ones included. */
  get count(): number {
    const own = this.node.children?.count ?? 0;
    return this.added.length + (own > 0 && !this.cycleTarget ? own : 0);
  }

  /** False where going deeper unasked might never end. */
  get isWithinBounds(): boolean {
    if (this.node.unbounded) return false;
    return this.depth < MAX_DEPTH && this.#computedDepth <= MAX_COMPUTED_DEPTH;
  }

  get isOpen(): boolean {
    return (this.override ?? (this.reach > 0 && this.isWithinBounds)) && this.count > 0;
  }

  nodeAt(index: number): Node {
    return this.added[index] ?? this.node.children!.at(index - this.added.length);
  }

  peek(index: number): Row {
    return this.kept?.get(index) ?? new Row(this.nodeAt(index), this, index);
  }

  /** The one row for this child, provided that this row is kept itself. */
  child(index: number): Row {
    const row = this.peek(index);
    (this.kept ??= new Map()).set(index, row);
    return row;
  }

  /** The rows from the root down to this one. */
  lineage(): Row[] {
    const rows: Row[] = [this];
    for (let row = this.parent; row; row = row.parent) rows.push(row);
    return rows.reverse();
  }

  keys(): Key[] {
    return this.lineage().map(({ node }) => node.key);
  }

  /** The one row for this place, for a row that a walk made. State is only set on such rows. */
  keep(): Row {
    return this.lineage().reduce((parent, row) => {
      const kept = parent.kept?.get(row.index) ?? new Row(row.node, parent, row.index);
      (parent.kept ??= new Map()).set(row.index, kept);
      return kept;
    });
  }

  /** This row and the kept rows below it, parents first. */
  keptRows(): Row[] {
    const rows: Row[] = [this];
    for (const row of rows) for (const child of row.kept?.values() ?? []) rows.push(child);
    return rows;
  }

  setNode(node: Node): void {
    this.node = node;
    this.#cycleTarget = undefined;
  }

  setAdditions(additions: readonly Addition[]): void {
    this.additions = additions;
    this.added = additions.flatMap(({ nodes }) => nodes);
  }
}

const NO_ADDITIONS: readonly Addition[] = [];
const NO_NODES: readonly Node[] = [];

/** Negative if `a` stands above `b` in the fully open tree. */
export function compareRows(a: Row, b: Row): number {
  const [left, right] = [a.lineage(), b.lineage()];
  for (let depth = 1; depth < Math.min(left.length, right.length); depth++) {
    const order = left[depth]!.index - right[depth]!.index;
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** Frees the rows that can be made again as they are. Gives the number that remain. */
export function prune(root: Row, inUse: ReadonlySet<Row>): number {
  let remaining = 1;
  for (const row of root.keptRows().reverse()) {
    const { parent } = row;
    if (!parent) continue;
    const followsRule = row.override === undefined && row.reach === parent.childReach;
    const hasState = row.isActivated || row.additions.length > 0 || Boolean(row.kept?.size);
    if (followsRule && !hasState && !inUse.has(row)) parent.kept!.delete(row.index);
    else remaining++;
  }
  return remaining;
}
