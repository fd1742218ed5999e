import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { read } from '../support.js';

const recordsOf = async (text) => (await read('a.csv', text)).root.children;
const seek = (records, text, from, direction) =>
  finish(records.seek({ texts: [text], ignoreCase: false }, from, direction));

test('blank lines fill no rows, and an extra cell fills one', async () => {
  const records = await recordsOf('a,b\n1,2\n\n3,4,5\nz,7\n');
  expect([0, 1, 2, 3].map((index) => records.rowsBefore(index))).toEqual([0, 3, 7, 10]);
  expect(seek(records, 'z', 0, 1)).toBe(2);
});

test('an extra cell does not take the name of a column', async () => {
  const records = await recordsOf('a,column 3\n1,2\n1,2\n1,2,3\n');
  expect(records.at(2).value()).toEqual({ a: '1', 'column 3': '2', 'column 3_': '3' });
});

test('a search stops at the error row going forwards, and finds nothing out of range', async () => {
  const records = await recordsOf('a,b\n1,2\n3,"4');
  expect([seek(records, 'z', 0, 1), seek(records, 'z', 0, -1)]).toEqual([1, -1]);
  expect([seek(records, '1', 2, 1), seek(records, '1', -1, -1)]).toEqual([-1, -1]);
});

test('a search for a quote looks for the text beside it, or else at every record', async () => {
  const records = await recordsOf('a,b\n1,2\n3,"5"" disk"\n');
  expect([seek(records, '5" disk', 0, 1), seek(records, '"', 0, 1)]).toEqual([1, 0]);
});

test('the index has a mark for every 16 KB, and not for every record', async () => {
  const { root } = await read('a', '1234567\n'.repeat(5000), { format: 'text' });
  expect(root.children.file.runAt(2048, 1)).toMatchObject({ first: 2048, count: 2048 });
});
