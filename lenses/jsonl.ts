import { queryEngine, type Lens } from '#lens/kit.js';
import { isList, recordLines } from './support/records.js';

export const jsonlLens: Lens = {
  name: 'JSONL',
  lazy: true,
  when: (_value, { node }) => isList(node),
  render: (_value, context) => recordLines(queryEngine().writeAsJsonLines(context.node), context),
};
