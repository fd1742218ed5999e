import { appendFileSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { opened, read, saved, shown } from './support.js';

async function watched(text) {
  const path = saved('a.jsonl', text);
  const source = await opened(path);
  await source.settled();
  const listener = vi.fn();
  source.onChange(listener);
  return { path, source, listener };
}

test('a file that has not changed is left alone', async () => {
  const { source, listener } = await watched('1\n');
  source.refresh();
  await source.settled();
  expect(listener).not.toHaveBeenCalled();
});

test('a closed source takes neither appended bytes nor a reload that had begun', async () => {
  const { path, source } = await watched('1\n');
  writeFileSync(path, '2\n');
  utimesSync(path, 0, 0);
  source.refresh();
  source.close();
  await source.settled();
  appendFileSync(path, '3\n');
  source.refresh();
  expect([shown(source.root), source.completeness]).toEqual(['[1]', 'complete']);
});

test('a refresh during a reload starts no second one', async () => {
  const { path, source, listener } = await watched('1\n');
  for (const text of ['22\n', '333\n']) {
    writeFileSync(path, text);
    source.refresh();
  }
  expect(listener).toHaveBeenCalledOnce();
  await source.settled();
});

test('a guessed encoding is an assumption', async () => {
  const utf16 = await read('a.json', Buffer.from('[1]', 'utf16le'));
  const legacy = await read('a', Buffer.from('caf\xe9\n', 'latin1'), { format: 'text' });
  expect([...utf16.assumptions, ...legacy.assumptions]).toEqual([
    'assumed UTF-16LE (see --encoding)',
    'assumed Windows-1252 (see --encoding)',
  ]);
});
