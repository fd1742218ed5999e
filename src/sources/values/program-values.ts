// Rows under a proxy are read from its target, so that no trap fires. But Enter must pick what the
// program would get through the proxy, such as a reactive object or a draft: its `programValue`.
import { types } from 'node:util';
import type { Children, Key, Node } from '#core/tree/node.js';
import { amended, isGroup, glanceAt } from '#core/tree/nodes.js';
import { isObject } from './reflect.js';
import { keyValue } from '#core/tree/path.js';

type Step = (parent: object) => unknown;

function propertyStep(name: PropertyKey, node: Node): Step {
  // A proxy may have replaced the parent with another value, as Vue does when it unwraps a ref.
  return (parent) => (name in parent ? (Reflect.get(parent, name) as unknown) : node.value());
}

function stepTo(node: Node, key: Key): Step | undefined {
  if ('accessor' in key && key.accessor !== undefined) return undefined;
  switch (key.kind) {
    case 'property':
    case 'index':
    case 'symbol':
      return propertyStep(keyValue(key) as PropertyKey, node);
    case 'entry':
      return (parent) => (parent as Map<unknown, unknown>).get(key.node.value());
    case 'member':
      return (parent) => [...(parent as Iterable<unknown>)][key.index];
    default:
      return undefined;
  }
}

function withProgramValue(parentValue: () => unknown, node: Node): Node {
  if (isGroup(node.key)) {
    return amended(node, { children: withProgramValues(parentValue, node.children!) });
  }
  const step = stepTo(node, node.key);
  if (!step) return node;
  function programValue(): unknown {
    try {
      const parent = parentValue();
      return isObject(parent) ? step!(parent) : node.value();
    } catch {
      // Reading through the proxy fails, as a Map's methods do behind a proxy without traps.
      return node.value();
    }
  }
  // A nested proxy adds `programValue` to its own rows.
  if (!node.identity || types.isProxy(node.identity)) return amended(node, { programValue });
  let children: Children | undefined;
  return amended(node, {
    programValue,
    get children() {
      return (children ??= node.children && withProgramValues(programValue, node.children));
    },
    reread: () => withProgramValue(parentValue, node.reread?.() ?? node),
  });
}

/** These children and all below them, each with the `programValue` that its path gives. */
export function withProgramValues(parentValue: () => unknown, children: Children): Children {
  return {
    get count() {
      return children.count;
    },
    at: (index) => withProgramValue(parentValue, children.at(index)),
    glance: (index) => glanceAt(children, index),
    expect: children.expect,
    seek: children.seek?.bind(children),
  };
}
