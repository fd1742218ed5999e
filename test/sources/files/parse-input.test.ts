import { expect, test } from 'vitest';
import { opened, read, saved, shown } from './support.js';

test.each(['a.toml', 'a.ini', 'a.env'])('a blank %s is an empty object', async (name) => {
  expect(shown((await read(name, '\n')).root)).toBe('{}');
});

test('a followed file may be empty so far', async () => {
  const source = await opened(saved('a.log', ''), { follow: true });
  expect([source.assumptions, source.completeness]).toEqual([['empty so far'], 'complete']);
});

test('a stream that fails before its first byte gives the cause', async () => {
  const damaged = Buffer.from([0x1f, 0x8b, 255, 255, 255, 255]);
  await expect(read('a.gz', damaged)).rejects.toThrow('the gzip data is damaged');
});

test('--format text opens a file that has the signature of another type', async () => {
  const { root } = await read('a', 'SQLite format 3\0', { format: 'text' });
  expect(root.value()).toEqual(['SQLite format 3\0']);
});

test('a sep= line is enough to guess CSV', async () => {
  expect((await read('a', 'sep=:\na:b\n1:2\n')).root.value()).toEqual([{ a: '1', b: '2' }]);
});

test.each([
  ['a.toml', '= 1', 'expected a key'],
  ['a.yaml', '"a', 'unexpected end of the input'],
  ['a.json5', '}', 'invalid character'],
])('%s with nothing before its error is refused', async (name, text, cause) => {
  await expect(read(name, text)).rejects.toThrow(cause);
});

test.each([
  ['- a\n- b\n', ['a', 'b']],
  ['# Title\n- a: 1\n', [{ a: 1 }]],
  ['# Title\n- a\n', ['# Title', '- a']],
])('a list is guessed as YAML unless it looks like Markdown: %j', async (text, value) => {
  expect((await read('a', text)).root.value()).toEqual(value);
});
