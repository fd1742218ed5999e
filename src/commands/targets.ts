import { InputError } from '../support/errors.js';
import type { Task } from '../support/task.js';
import type { Node } from '../tree/node.js';
import { arrayNode, MAX_DEPTH, ROOT_KEY } from '../tree/nodes.js';
import type { Tab } from '../state/tab.js';

const ROWS_PER_STEP = 500;

/** The subjects of the targets, in order of selection. */
export function* targetNodes(tab: Tab): Task<Node[]> {
  const total = tab.selection.size();
  const nodes: Node[] = [];
  for (const row of tab.targets()) {
    const done = nodes.push(tab.subjectOf(row));
    if (done % ROWS_PER_STEP === 0) yield { label: 'Gathering rows', done, total };
  }
  return nodes;
}

/** The cursor's subject, or with a selection, an array of the targets' subjects. */
export function* targetNode(tab: Tab): Task<Node> {
  if (!tab.selection.isEmpty) return arrayNode(ROOT_KEY, yield* targetNodes(tab));
  const node = tab.subjectOf(tab.cursor);
  if (node.kind === 'notice' && node.activate) {
    throw new InputError('This row has no value yet: press → to get it');
  }
  return node;
}

/** A file's damage is its last row, at whatever depth it broke off. */
function endsInDamage(node: Node): boolean {
  let last = node;
  // YAML may have cycles.
  for (let depth = 0; last.children?.count && depth <= MAX_DEPTH; depth++)
    last = last.children.at(last.children.count - 1);
  return last.kind === 'fault';
}

/** Whether the targets break off where the file is damaged, which writing them does not show. */
export function targetsAreCutShort(tab: Tab): boolean {
  if (tab.origin.fault === undefined) return false;
  for (const row of tab.targets()) if (endsInDamage(row.node)) return true;
  return false;
}

/** What to add to the report of a copy or a save. */
export function damageWarning(tab: Tab): string {
  return targetsAreCutShort(tab) ? ', only as far as the damage' : '';
}
