import { hasNamedRecords, isSequence, queryEngine, type Lens } from '#lens/kit.js';
import { recordLines } from './support/records.js';

export const csvLens: Lens = {
  name: 'CSV',
  lazy: true,
  headerLines: 1,
  when: (_value, { node }) => isSequence(node) || hasNamedRecords(node),
  render: (_value, context) =>
    recordLines(queryEngine().writeAsCsv(context.node, { report: context.report }), context),
};
