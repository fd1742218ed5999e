import type { Key, Node } from '../tree/node.js';
import { amended } from '../tree/nodes.js';
import type { Reader } from './reader.js';

export function thrownText(node: Node): string {
  const text = node.text(2000);
  if (!node.identity) return text;
  return text === '' ? node.type : `${node.type}: ${text}`;
}

/** An error row for whatever was thrown, which is itself only looked at. */
export function thrownNode(reader: Reader, thrown: unknown, key: Key, aside?: boolean): Node {
  const node = reader.node(thrown, key, { aside, computed: true });
  return amended(node, { kind: 'fault', text: () => thrownText(node) });
}
