import { expect, test, vi } from 'vitest';
import { rootOf } from '../support.js';

test('once the keys are listed, no member is searched for', () => {
  const root = rootOf('{"a": 1, "b": 2}');
  const find = vi.spyOn(root.children, 'find');
  expect(Object.entries(root.lazyValue()).flat()).toEqual(['a', 1, 'b', 2]);
  expect(find).not.toHaveBeenCalled();
});

test('a lazy view has only the members of the document, and cannot be changed', () => {
  const view = rootOf('{"a": 1, "b": {}}').lazyValue();
  expect([Object.hasOwn(view, 'c'), view.b.c, view[Symbol.iterator]]).toEqual([
    false,
    undefined,
    undefined,
  ]);
  expect([Object.keys(view), 'c' in view]).toEqual([['a', 'b'], false]);
  expect(() => Object.defineProperty(view, 'c', {})).toThrow('read-only');
  expect(() => Object.setPrototypeOf(view, null)).toThrow('read-only');
  expect(() => Object.freeze(view)).toThrow('read-only');
});

test('a child that cannot be read throws', () => {
  const root = rootOf('[1]');
  vi.spyOn(root.children, 'read').mockImplementation(() => {
    throw new Error('the file changed');
  });
  expect(() => root.lazyValue()[0]).toThrow('the file changed');
});
