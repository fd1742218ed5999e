import type { Key, Node } from '../tree/node.js';

export function stringNode(key: Key, text: string, note?: string): Node {
  return { key, kind: 'string', type: 'string', note, text: () => text, value: () => text };
}
