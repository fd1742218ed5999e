import { expect, test } from 'vitest';
import { memoryBytes } from '#sources/files/input/bytes.js';
import { IndexedRecords } from '#sources/files/records/indexed-records.js';
import { RecordIndex } from '#sources/files/records/record-index.js';
import { TEXT_FORMAT } from '#sources/files/records/text-format.js';

const LONG_LINE = 'x'.repeat(300_000);

function indexed(text, ended) {
  const input = { bytes: memoryBytes(Buffer.from(text)), ended };
  const index = new RecordIndex(input, TEXT_FORMAT, 0);
  index.catchUp();
  return { input, index, records: new IndexedRecords(input.bytes, index, TEXT_FORMAT) };
}

test('a long last line counts only once the input has ended', async () => {
  const { input, index, records } = indexed(`a\n${LONG_LINE}`, false);
  expect([records.count, records.growing, index.reopen()]).toEqual([1, true, false]);
  input.ended = true;
  index.wake();
  await records.grown();
  expect([records.count, records.growing]).toEqual([2, false]);
});

test('records in memory have no file for workers, and each line fills one row', () => {
  const { records } = indexed('a\nb\n', true);
  expect([records.file, records.rowsBefore(1), records.rowsBefore(2)]).toEqual([undefined, 1, 2]);
  expect([...records.at(0).json()]).toEqual(['"a"']);
});

test('an endless line ends in a fault', () => {
  const bytes = { size: 2 ** 27, read: (target) => target.fill(0x78) };
  const index = new RecordIndex({ bytes, ended: true }, TEXT_FORMAT, 0);
  expect(index.failure).toBe('a row is longer than the limit of 64 MiB');
});
