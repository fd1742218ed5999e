// Replaces Ink's squash-text-nodes.js, which joins and sanitizes every line again in each frame.
// A line whose pieces are as they were gives the text that it gave before.
import { onlyColours } from '../../../src/core/text/painted.js';

const squashed = new WeakMap();

export default function squashTextNodes(node) {
  const { childNodes } = node;
  const earlier = squashed.get(node);
  const isSame =
    earlier?.pieces.length === childNodes.length &&
    childNodes.every((child, index) => child.nodeValue === earlier.pieces[index]);
  if (isSame) return earlier.text;

  if (childNodes.some((child) => child.nodeName !== '#text')) {
    throw new Error("scry's drawing path does not support <Text> inside <Text>: use <Spans>");
  }
  const pieces = childNodes.map((child) => child.nodeValue);
  const text = onlyColours(pieces.join(''));
  squashed.set(node, { pieces, text });
  return text;
}
