// Helpers that look at nodes directly, without a viewer.
import { finish } from '#core/task.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { createReader, DEFAULT_RELATIONS } from '#sources/values/index.js';

export const nodeOf = (value, settings = {}) =>
  createReader({ openers: [], relations: DEFAULT_RELATIONS, ...settings }).node(value, ROOT_KEY);

export const listed = (children) =>
  Array.from({ length: children?.count ?? 0 }, (_, index) => children.at(index));

export const childrenOf = (node) => listed(node.children);

export const nameOf = ({ key }) => String(key.name ?? key.text ?? key.symbol ?? key.index);

export const namesOf = (node) => childrenOf(node).map(nameOf);

export const childNamed = (node, name) => childrenOf(node).find((each) => nameOf(each) === name);

/** `name: text`, with the type for a node that has no text. */
export const lineOf = (node) => `${nameOf(node)}: ${node.text() || node.type}`;

export const linesOf = (node) => childrenOf(node).map(lineOf);

/** `Type text`. */
export function headOf(value, settings?) {
  const node = nodeOf(value, settings);
  return `${node.type} ${node.text()}`.trim();
}

/** The rows that `@` (`fields`), `(` (`iterate`) or `.` (`relations`) adds. */
export const added = (node, kind) => finish(node.extension(kind)());

/** Code that the test runner has not compiled. */
export const raw = (expression) => new Function(`return ${expression}`)();

export function revokedProxy() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

export function fail(message = 'no'): never {
  throw new Error(message);
}
