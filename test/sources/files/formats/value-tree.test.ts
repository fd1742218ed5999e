import { types } from 'node:util';
import { expect, test } from 'vitest';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { stringValue, valueNode } from '#sources/files/formats/value-tree.js';

const items = (length) => Array(length).fill({ value: stringValue('a') });

test.each([
  ['a long array', 'array', items(1000), true],
  ['a short array', 'array', items(999), false],
  ['a long set', 'set', items(1000), false],
  ['an array with a hole', 'array', [...items(1000), { value: { kind: 'hole', size: 1 } }], false],
  ['an array with an error', 'array', [...items(1000), { value: { kind: 'fault' } }], false],
  [
    'an array with metadata',
    'array',
    [...items(1000), { ...items(1)[0], isMetadata: true }],
    false,
  ],
])('whether %s becomes a lazy view', (_name, kind, members, isView) => {
  expect(types.isProxy(valueNode({ kind, members }, ROOT_KEY).lazyValue())).toBe(isView);
});

test('an invalid regular expression is its text', () => {
  expect(valueNode({ kind: 'regexp', text: '/(/' }, ROOT_KEY).value()).toBe('/(/');
});

test('metadata is no duplicate of a property with its name', () => {
  const member = { key: 'a', value: stringValue('b') };
  const members = [member, { ...member, isMetadata: true }];
  expect(valueNode({ kind: 'object', members }, ROOT_KEY).children.at(0).note).toBeUndefined();
});
