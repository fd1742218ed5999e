import { InputError } from '#core/errors.js';
import { NeedsEventLoop } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';
import { amended, faultNode } from '#core/tree/nodes.js';
import type { Reader } from './reader.js';
import { isObject, prototypeOf } from './reflect.js';

/** scry's own errors are written for the user, who has no use for their class or stack. */
function isOwnError(thrown: unknown): boolean {
  const prototype = isObject(thrown) && prototypeOf(thrown);
  return prototype === InputError.prototype || prototype === NeedsEventLoop.prototype;
}

export function thrownText(node: Node): string {
  const text = node.text(2000);
  if (!node.identity || isOwnError(node.identity)) return text;
  return text === '' ? node.type : `${node.type}: ${text}`;
}

/** An error row for any thrown value, which is read without side effects. */
export function thrownNode(reader: Reader, thrown: unknown, key: Key, isMetadata?: boolean): Node {
  const node = reader.node(thrown, key, { isMetadata, computed: true });
  if (isOwnError(thrown)) return { ...faultNode(key, thrownText(node)), isMetadata };
  return amended(node, { kind: 'fault', text: () => thrownText(node) });
}
