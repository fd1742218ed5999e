import { writeYaml, type Lens } from '#lens/kit.js';
import { closingNotices, linesOf, screenPaint } from './support/lines.js';
import { isData } from './support/records.js';

export const yamlLens: Lens = {
  name: 'YAML',
  lazy: true,
  when: (_value, { node }) => isData(node),
  *render(_value, context) {
    const paint = screenPaint(context.colors);
    yield* linesOf(writeYaml(context.node, { paint, report: context.report }));
    if (paint) yield* closingNotices(context);
  },
};
