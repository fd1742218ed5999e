import { BUILT_IN_LENSES } from '../../lenses/index.js';
import { parseText } from '#sources/files/index.js';
import { createColors, DEFAULT_THEME } from '#core/text/theme.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { valueNode } from '#sources/values/index.js';

export const fileNode = (json) => parseText(json, ROOT_KEY);

export const lensNamed = (name) => BUILT_IN_LENSES.find((lens) => lens.name === name);

/** The lens's first `most` lines. `mode` is `full` on screen and `none` when printing. */
export function renderNode(name, node, { width = 80, mode = 'none', most = Infinity } = {}) {
  const colors = createColors(DEFAULT_THEME, mode);
  const { signal } = new AbortController();
  const context = { key: undefined, path: '$', width, colors, signal, node };
  const lines = [];
  for (const line of lensNamed(name).render(valueOf(node), context)) {
    if (typeof line === 'string' && lines.push(line) >= most) break;
  }
  return lines;
}

export const render = (name, value, options) => renderNode(name, valueNode(value), options);

function valueOf(node) {
  return node.lazyValue ? node.lazyValue() : node.value();
}

export function lensesFor(node) {
  const applies = (lens) => lens.when?.(valueOf(node), { node }) ?? true;
  return BUILT_IN_LENSES.filter(applies).map(({ name }) => name);
}

export function nested(depth, innermost = 1) {
  let value = innermost;
  for (let level = 0; level < depth; level++) value = level % 2 ? [value] : { a: value };
  return value;
}

/** An object reached by 2^depth paths. */
export function shared(depth, innermost = 1) {
  let value = innermost;
  for (let level = 0; level < depth; level++) value = { left: value, right: value };
  return value;
}

/** Values that count each time the program's code runs. */
export function trapped() {
  const runs = [];
  const effect = (name) => () => String(runs.push(name));
  const handler = new Proxy({}, { get: (_, trap) => void runs.push(trap) });
  const proxy = (target) => new Proxy(new Proxy(target, handler), handler);
  const withGetters = (object, ...keys) => {
    for (const key of keys) {
      Object.defineProperty(object, key, { get: effect(String(key)), enumerable: true });
    }
    return object;
  };
  const values = [
    proxy({ a: 1, method() {} }),
    proxy([{ a: 1 }, { a: 2 }]),
    proxy(function named() {}),
    proxy(new Error('behind a proxy')),
    Object.create(proxy({})),
    Object.setPrototypeOf(function orphan() {}, proxy({})),
    Object.setPrototypeOf([{ a: 1 }], proxy([])),
    { toJSON: effect('toJSON'), toString: effect('toString'), valueOf: effect('valueOf') },
    withGetters({}, 'plain', 'splice', 'constructor', Symbol.toStringTag, Symbol.iterator),
    withGetters(new Error('x'), 'name', 'message', 'cause'),
    withGetters(function described() {}, 'name', 'splice'),
    Object.assign(function holder() {}, { held: Object.create(proxy({})) }),
    function bound() {}.bind(Object.create(proxy({}))),
    new Map([[proxy({}), proxy({})]]),
    new Set([proxy({})]),
  ];
  runs.length = 0;
  return { runs, values: [...values, values, { ...values }] };
}
