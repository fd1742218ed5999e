import { InputError } from '../../support/errors.js';
import type { Task } from '../../support/task.js';
import type { Node } from '../../tree/node.js';
import { arrayNode, ROOT_KEY } from '../../tree/nodes.js';
import type { Tab } from '../tab.js';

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
