import { types } from 'node:util';
import type { Node } from '#core/tree/node.js';
import { asData } from '#core/tree/nodes.js';
import { cached } from '#core/cached.js';
import { isObject, isPlainContainer } from '#sources/values/reflect.js';

const MAX_INSTANCES = 2000;

/**
 * The data of the instances that one walk has met lately. In a graph an instance is met by many
 * paths, and its private fields, getters and `toJSON` would need the inspector each time.
 */
export class KnownData {
  readonly #byIdentity = new Map<Node['identity'], Node>();

  /** Like `asData`, but the result may have the key of another place. */
  dataOf(node: Node): Node {
    const { identity } = node;
    // An amended node, as under a filter, may have other data than its object.
    if (!isObject(identity) || isPlainContainer(identity) || types.isProxy(node)) {
      return asData(node);
    }
    if (this.#byIdentity.size >= MAX_INSTANCES) this.#byIdentity.clear();
    return cached(this.#byIdentity, identity, () => asData(node));
  }

  has({ identity }: Node): boolean {
    return this.#byIdentity.has(identity);
  }
}
