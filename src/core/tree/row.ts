import type { ExtensionKind, Key, Node } from './node.js';
import { MAX_COMPUTED_DEPTH, MAX_DEPTH } from './nodes.js';

/** Rows that a command added under a row, before its own children. */
export interface Addition {
  readonly origin: ExtensionKind | 'result';
  readonly nodes: readonly Node[];
}

/**
 * A node at its place in the tree. Rows exist only where the user has been. `child` makes a row and
 * stores it in its parent; `peek` makes one that is not stored, for a walk that keeps nothing.
 * State is only ever set on stored rows.
 */
export class Row {
  readonly depth: number;
  /** The default for this subtree: how many levels are open from here down. */
  openDepth: number;
  /** Overrides `openDepth`, for this row alone. */
  forcedOpen: boolean | undefined;
  /** The children that exist as rows, by index. */
  stored: Map<number, Row> | undefined;
  additions: readonly Addition[] = NO_ADDITIONS;
  added: readonly Node[] = NO_NODES;
  /** The children that hold added rows or results somewhere below them. */
  alteredChildren: Set<Row> | undefined;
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
    /** For a root that stands for a part of a larger tree: the path to that part. */
    readonly pathToRoot: readonly Key[] = [],
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.openDepth = parent ? parent.openDepthFor(node) : 1;
    this.#computedDepth = (parent ? parent.#computedDepth : 0) + (node.computed ? 1 : 0);
  }

  get childOpenDepth(): number {
    return Math.max(0, this.openDepth - 1);
  }

  openDepthFor(child: Node): number {
    return child.startsClosed ? 0 : this.childOpenDepth;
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

  /** False if opening or searching deeper automatically might never end. */
  get isWithinBounds(): boolean {
    if (this.node.unbounded && this.parent) return false;
    return this.depth < MAX_DEPTH && this.#computedDepth <= MAX_COMPUTED_DEPTH;
  }

  get isOpen(): boolean {
    return (this.forcedOpen ?? (this.openDepth > 0 && this.isWithinBounds)) && this.count > 0;
  }

  nodeAt(index: number): Node {
    return this.added[index] ?? this.node.children!.at(index - this.added.length);
  }

  peek(index: number): Row {
    return this.stored?.get(index) ?? new Row(this.nodeAt(index), this, index);
  }

  /** The one row for this child, provided that this row is stored itself. */
  child(index: number): Row {
    const row = this.peek(index);
    (this.stored ??= new Map()).set(index, row);
    return row;
  }

  /** The rows from the root down to this one. */
  lineage(): Row[] {
    const rows: Row[] = [this];
    for (let row = this.parent; row; row = row.parent) rows.push(row);
    return rows.reverse();
  }

  keys(): Key[] {
    const rows = this.lineage();
    return [...rows[0]!.pathToRoot, ...rows.map(({ node }) => node.key)];
  }

  isUnder(root: Row): boolean {
    return this.lineage()[0] === root;
  }

  /** The stored row for this place, which is made now if there is none. */
  store(): Row {
    return this.lineage().reduce((parent, row) => {
      const stored = parent.stored?.get(row.index) ?? new Row(row.node, parent, row.index);
      (parent.stored ??= new Map()).set(row.index, stored);
      return stored;
    });
  }

  /** This row and the stored rows below it, parents first. */
  storedRows(): Row[] {
    const rows: Row[] = [this];
    for (const row of rows) for (const child of row.stored?.values() ?? []) rows.push(child);
    return rows;
  }

  /** Follows the path of `steps`, rows of another tree of the same nodes, as far as it can. */
  followPathOf(steps: readonly Row[]): Row {
    const path: Row[] = [this];
    for (const step of steps) {
      const row = path.at(-1)!;
      const own = step.index - step.parent!.added.length;
      if (own < 0 || own + row.added.length >= row.count) break;
      path.push(row.child(own + row.added.length));
    }
    return path.at(-1)!;
  }

  /** Forgets the child rows, after other nodes have taken their places. */
  dropChildren(): void {
    for (const child of this.stored?.values() ?? []) child.isRemoved = true;
    this.stored = undefined;
  }

  /** With `undefined`, `openDepth` decides again. */
  setOpen(isOpen: boolean | undefined): void {
    this.forcedOpen = isOpen;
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

/** Negative if `a` is above `b` in the fully open tree. */
export function compareRows(a: Row, b: Row): number {
  const [left, right] = [a.lineage(), b.lineage()];
  for (let depth = 1; depth < Math.min(left.length, right.length); depth++) {
    const order = left[depth]!.index - right[depth]!.index;
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** Frees the stored rows that hold no state of their own. Returns how many remain. */
export function prune(root: Row, inUse: ReadonlySet<Row>): number {
  let remaining = 1;
  for (const row of root.storedRows().reverse()) {
    const { parent } = row;
    if (!parent) continue;
    const followsRule =
      row.forcedOpen === undefined && row.openDepth === parent.openDepthFor(row.node);
    const hasState = row.isActivated || row.additions.length > 0 || Boolean(row.stored?.size);
    if (followsRule && !hasState && !inUse.has(row)) parent.stored!.delete(row.index);
    else remaining++;
  }
  return remaining;
}
