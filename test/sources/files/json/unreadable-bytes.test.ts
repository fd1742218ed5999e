import { expect, test, vi } from 'vitest';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { logRoot } from '#sources/files/log/log-bundle.js';
import { documentOf } from '../support.js';

function breakReads({ cache }) {
  vi.spyOn(cache, 'seek').mockImplementation(() => {
    throw new Error('gone');
  });
}

test('a string that cannot be read shows the error, but throws as data', () => {
  const document = documentOf('"abc"');
  const root = document.root(ROOT_KEY);
  breakReads(document);
  expect(root.text(10)).toBe('(gone)');
  expect(() => root.value()).toThrow('gone');
});

test('a container that cannot be read has one row, with the error', () => {
  const document = documentOf('[[1], 2]');
  const { children } = document.root(ROOT_KEY);
  breakReads(document);
  expect([children.count, children.rowsBefore(1), children.at(0).text()]).toEqual([1, 1, 'gone']);
});

test('a list that lacks a value is not built', () => {
  const document = documentOf('1 2');
  const root = document.root(ROOT_KEY);
  vi.spyOn(root.children, 'read').mockImplementation(() => {
    throw new Error('gone');
  });
  expect(() => root.value()).toThrow('gone');
});

test('a log shows the damage as its last row, and a failed read in its place', () => {
  const document = documentOf('{"a":1}\n{"a":2}\n}');
  const { children } = logRoot(document);
  expect(children.at(children.count - 1).key).toEqual({ kind: 'label', text: 'error' });
  breakReads(document);
  expect(children.at(0)).toMatchObject({ kind: 'fault', key: { index: 0 } });
});
