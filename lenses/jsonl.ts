import { isSequence, queryEngine, type Lens } from '#lens/kit.js';
import { recordLines } from './support/records.js';

export const jsonlLens: Lens = {
  name: 'JSONL',
  lazy: true,
  when: (_value, { node }) => isSequence(node),
  render: (_value, context) =>
    recordLines(queryEngine().writeAsJsonLines(context.node, context.report), context),
};
