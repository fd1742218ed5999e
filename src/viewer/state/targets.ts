// The targets of a command are the selected rows, or else the cursor's row, at the key press.
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { amended, arrayNode, MAX_DEPTH, ROOT_KEY } from '#core/tree/nodes.js';
import { keyValue } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import type { Selection } from '#core/tree/selection.js';
import type { Subject } from './lens-view.js';
import type { Shortfall } from './outcome.js';
import type { Tab } from './tab.js';

const ROWS_PER_STEP = 500;

/** A file's damage is its last row, at whatever depth it broke off. */
function endsInDamage(node: Node): boolean {
  let last = node;
  // YAML may have cycles.
  for (let depth = 0; last.children?.count && depth <= MAX_DEPTH; depth++) {
    last = last.children.at(last.children.count - 1);
  }
  return last.kind === 'fault';
}

/** Fixes a growing node at its current length, so that writing it ends even if a pipe does not. */
function snapshotOf(node: Node): Node {
  const { children } = node;
  if (!children?.growing) return node;
  const { count } = children;
  const at = (index: number) => snapshotOf(children.at(index));
  return amended(node, { children: { count, at }, json: undefined });
}

export class Targets {
  readonly cursor: Row;
  readonly #tab: Tab;
  readonly #selection: Selection;
  readonly #subject: Subject;

  constructor(tab: Tab, cursor = tab.cursor) {
    this.cursor = cursor;
    this.#tab = tab;
    this.#selection = tab.selection.copy();
    this.#subject = tab.subject;
  }

  /** One row alone, whatever is selected. */
  static of(tab: Tab, row: Row): Targets {
    const targets = new Targets(tab, row);
    targets.#selection.clear();
    return targets;
  }

  get isSelection(): boolean {
    return !this.#selection.isEmpty;
  }

  /** `undefined` if counting would take too long. */
  get count(): number | undefined {
    return this.isSelection ? this.#selection.size() : 1;
  }

  /** Whether the source may still add to them. A root may even turn out to have another shape. */
  get mayGrow(): boolean {
    const { completeness = 'complete' } = this.#tab.origin;
    if (completeness === 'complete') return false;
    if (this.#tab.filter || this.#tab.list?.result.query.isGrouped) return true;
    return this.#chosenRows.some((row) => !row.parent || row.node.children?.growing);
  }

  /** Whether they are still being read from an input that will end. */
  get areLoading(): boolean {
    return this.#tab.isLoading() && this.mayGrow;
  }

  /** Whether a reload has taken away a row that was chosen. */
  get areGone(): boolean {
    return this.#chosenRows.some((row) => row.isRemoved);
  }

  /** Why the targets are incomplete, if they are. Ask only after a file has been read. */
  get shortfall(): Shortfall | undefined {
    if (this.mayGrow) return 'open';
    if (this.#tab.origin.fault === undefined) return undefined;
    // Steps may leave out the row of the damage, though it still cuts their result short.
    if (this.#tab.list?.hasSteps && this.#chosenRows.some((row) => !row.parent)) return 'damage';
    for (const row of this.rows()) if (endsInDamage(row.node)) return 'damage';
    return undefined;
  }

  /** In the order of selection. They are made one at a time, and not stored. */
  rows(): Iterable<Row> {
    return this.isSelection ? this.#selection.rows() : [this.cursor];
  }

  /** What is taken from a row: its value, or after `<` its key. */
  subjectOf({ node }: Row): Node {
    if (this.#subject === 'value') return node;
    if (node.key.kind === 'entry') return node.key.node;
    return this.#tab.reader.node(keyValue(node.key), ROOT_KEY);
  }

  /** The cursor's subject, fixed at its current length. */
  subjectSnapshot(): Node {
    return snapshotOf(this.subjectOf(this.cursor));
  }

  *nodes(): Task<Node[]> {
    const total = this.count;
    const nodes: Node[] = [];
    for (const row of this.rows()) {
      nodes.push(snapshotOf(this.subjectOf(row)));
      const done = nodes.length;
      if (done % ROWS_PER_STEP === 0) yield { label: 'Gathering rows', done, total };
    }
    return nodes;
  }

  /** The cursor's subject, or with a selection, an array of the targets' subjects. */
  *node(): Task<Node> {
    if (this.isSelection) return arrayNode(ROOT_KEY, yield* this.nodes());
    const node = this.subjectSnapshot();
    if (node.kind === 'notice' && node.activate) {
      throw new InputError('This row has no value yet: press → to get it');
    }
    return node;
  }

  get #chosenRows(): Row[] {
    return this.isSelection ? this.#selection.choices.map(({ row }) => row) : [this.cursor];
  }
}
