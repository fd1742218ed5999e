import type { Key, Node } from '../../tree/node.js';
import { indexKey, propertyKey } from '../../tree/nodes.js';
import { damageNode } from '../faults.js';
import { WordNode } from '../json/scalar-nodes.js';
import { plainValue } from '../plain-value.js';
import { stringNode } from '../string-node.js';

export interface Member {
  /** Absent in a sequence. */
  readonly name?: string;
  readonly value: YamlValue;
  note?: string;
}

export interface Collection {
  readonly kind: 'object' | 'array';
  readonly members: Member[];
  /** About how many bytes it has with all its aliases written out. */
  weight: number;
  isAnchored?: boolean;
}

/** A YAML value with its aliases resolved: a graph, in which a collection may stand many times. */
export type YamlValue =
  | Collection
  /** A word is a number, boolean or null in JSON's spelling. */
  | { readonly kind: 'string' | 'word' | 'fault'; readonly text: string; readonly note?: string };

export function yamlNode(value: YamlValue, key: Key, note?: string): Node {
  if (!('members' in value)) {
    if (value.kind === 'fault') return damageNode(value.text);
    if (value.kind === 'string') return stringNode(key, value.text, note);
    return new WordNode(key, value.text, note ?? value.note);
  }
  const at = (index: number): Node => {
    const member = value.members[index]!;
    const childKey = member.name === undefined ? indexKey(index) : propertyKey(member.name);
    return yamlNode(member.value, childKey, member.note);
  };
  const node: Node = {
    key,
    kind: value.kind,
    type: value.kind === 'object' ? 'Object' : 'Array',
    note,
    identity: value.isAnchored ? value : undefined,
    children: { count: value.members.length, at },
    text: () => '',
    value: () => plainValue(node),
  };
  return node;
}
