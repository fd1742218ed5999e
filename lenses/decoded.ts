import { finish, writeJson, type Lens } from '#lens/kit.js';
import { linesOf, screenPaint } from './support/lines.js';

const SNIFFED_LENGTH = 100;

/** Bytes as the JSON that they hold. The JSON lens shows them as they are saved, as a list. */
export const decodedLens: Lens = {
  name: 'Decoded',
  lazy: true,
  when: (_value, { node }) => node.kind === 'bytes' && /^\s*[[{]/.test(node.text(SNIFFED_LENGTH)),
  *render(_value, { node, colors }) {
    const decode = node.kind === 'bytes' && node.text(1) ? node.extension?.('iterate') : undefined;
    const [content] = decode ? finish(decode()) : [];
    if (!content?.children) yield colors.muted('not valid JSON');
    else yield* linesOf(writeJson(content, { indent: 2, paint: screenPaint(colors) }));
  },
};
