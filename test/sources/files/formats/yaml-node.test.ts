import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { parsed } from './support.js';

test('a key is found by its name, and of duplicates the last', () => {
  const { children } = parsed('yaml', 'a: 1\nb: 2\nb: 3').root;
  expect([...'abc'].map((name) => finish(children.find(name)))).toEqual([0, 2, -1]);
  expect([...children.find('c')]).toEqual([]);
});

test('a long search for a key pauses', () => {
  const { children } = parsed('yaml', 'a: 1\n'.repeat(10_001)).root;
  expect([...children.find('c')]).toHaveLength(1);
});

test('a tag handle holds in every piece of a long document', () => {
  const { root } = parsed('yaml', `%TAG !e! tag:e,\n---\n${'- a\n'.repeat(20_000)}- !e!b c\n`);
  expect(root.children.at(20_000).value()).toEqual({ 'tag:e,b': 'c' });
});

test('a long list in brackets is parsed in one piece', () => {
  expect(parsed('yaml', `[${'abcdefghi,'.repeat(30_000)}]`).root.children.count).toBe(30_000);
});

test('nesting one level past the limit is refused', () => {
  const nested = (depth) => parsed('yaml', '['.repeat(depth) + ']'.repeat(depth));
  expect(nested(500).fault).toBeUndefined();
  expect(() => nested(501)).toThrow('limit of 500 levels');
});
