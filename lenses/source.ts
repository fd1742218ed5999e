import { escapeText, functionName, isNative, unwrapProxies, type Lens } from '#lens/kit.js';
import { codeLines, locationText } from './support/code.js';
import { functionCode } from './support/function-code.js';

export const sourceLens: Lens = {
  name: 'Source',
  lazy: true,
  when: (_value, { node }) => node.kind === 'function',
  *render(value, { node, colors }) {
    const fn = typeof value === 'function' ? unwrapProxies(value) : undefined;
    if (!fn) {
      yield colors.muted('no source');
      return;
    }
    if (isNative(fn)) {
      const isBound = functionName(fn).startsWith('bound ');
      yield colors.function(escapeText(node.text()));
      yield colors.muted(
        isBound ? 'A bound function: @ in the tree adds its target.' : 'Native code has no source.',
      );
      return;
    }
    const { lines, firstLine, location, comment } = functionCode(fn);
    if (location) yield* [colors.accent(locationText(location)), ''];
    const code = { lines: [...comment, ...lines], firstLine: firstLine - comment.length };
    yield* codeLines(code, colors);
  },
};
