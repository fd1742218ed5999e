import type { Key, Node } from '../../tree/node.js';
import { OPEN_OBJECT, QUOTE } from './ascii.js';
import { ContainerNode } from './container-node.js';
import type { JsonDocument } from './json-document.js';
import type { Entry } from './page.js';
import { StringNode, WordNode } from './scalar-nodes.js';
import { isOpener } from './skipper.js';

export function valueNode(document: JsonDocument, key: Key, entry: Entry, note?: string): Node {
  const { valueStart, end, isText } = entry;
  const first = document.cache.byteAt(valueStart);
  if (isText || first === QUOTE) return new StringNode(document, key, entry, note);
  if (!isOpener(first)) return new WordNode(key, document.cache.text(valueStart, end), note);
  const kind = first === OPEN_OBJECT ? 'object' : 'array';
  return new ContainerNode(document, key, kind, entry, note);
}

/** The top-level values as one array. */
export function sequenceNode(document: JsonDocument, key: Key): Node {
  const { top, position } = document.index;
  return new ContainerNode(document, key, 'array', { valueStart: top, end: position });
}
