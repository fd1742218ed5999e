// Rows under a proxy are read from its target, so that no trap fires. The program would go through
// the proxy, and get a reactive object or a draft. These nodes know that way too, for Enter.
import { types } from 'node:util';
import type { Children, Key, Node } from '#core/tree/node.js';
import { amended, isGroup } from '#core/tree/nodes.js';
import { isObject } from './reflect.js';

type Step = (parent: object) => unknown;

function propertyStep(name: PropertyKey, node: Node): Step {
  // A proxy may have put another value in the parent's place, as Vue does with a ref.
  return (parent) => (name in parent ? (Reflect.get(parent, name) as unknown) : node.value());
}

function stepTo(node: Node, key: Key): Step | undefined {
  if ('accessor' in key && key.accessor !== undefined) return undefined;
  switch (key.kind) {
    case 'property':
      return propertyStep(key.name, node);
    case 'index':
      return propertyStep(key.index, node);
    case 'symbol':
      return propertyStep(key.symbol, node);
    case 'entry':
      return (parent) => (parent as Map<unknown, unknown>).get(key.node.value());
    case 'member':
      return (parent) => [...(parent as Iterable<unknown>)][key.index];
    default:
      return undefined;
  }
}

function reachedNode(parentValue: () => unknown, node: Node): Node {
  if (isGroup(node.key)) {
    return amended(node, { children: reachedThrough(parentValue, node.children!) });
  }
  const step = stepTo(node, node.key);
  if (!step) return node;
  function programValue(): unknown {
    try {
      const parent = parentValue();
      return isObject(parent) ? step!(parent) : node.value();
    } catch {
      // The program could not go this way, as with a Map's methods behind a bare proxy.
      return node.value();
    }
  }
  // A proxy leads to its own rows.
  if (!node.identity || types.isProxy(node.identity)) return amended(node, { programValue });
  let children: Children | undefined;
  return amended(node, {
    programValue,
    get children() {
      return (children ??= node.children && reachedThrough(programValue, node.children));
    },
    reread: () => reachedNode(parentValue, node.reread?.() ?? node),
  });
}

/** These children and all below them, each with the `programValue` that its path gives. */
export function reachedThrough(parentValue: () => unknown, children: Children): Children {
  return {
    get count() {
      return children.count;
    },
    at: (index) => reachedNode(parentValue, children.at(index)),
    glance: (index) => children.glance?.(index) ?? children.at(index),
    seek: children.seek?.bind(children),
  };
}
