import { writeJson, type Lens } from '#lens/kit.js';
import { closingNotices, linesOf, screenPaint } from './support/lines.js';
import { isData } from './support/records.js';

export const jsonLens: Lens = {
  name: 'JSON',
  lazy: true,
  when: (_value, { node }) => isData(node),
  *render(_value, context) {
    const paint = screenPaint(context.colors);
    yield* linesOf(writeJson(context.node, { indent: 2, paint, report: context.report }));
    if (paint) yield* closingNotices(context);
  },
};
