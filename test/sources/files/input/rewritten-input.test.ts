import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { readRange } from '#sources/files/input/bytes.js';
import { UTF_8 } from '#sources/files/input/encodings.js';
import { StreamInput } from '#sources/files/input/stream-input.js';
import { RewrittenInput, WITHOUT_COLORS } from '#sources/files/input/rewritten-input.js';

test('a code may be split between chunks, and a failure comes after the text', async () => {
  const stream = new PassThrough();
  const colored = new StreamInput(stream, { encodingOf: () => UTF_8, isPipe: true });
  const input = new RewrittenInput(colored, WITHOUT_COLORS);
  stream.write('[1, 2\x1b[3');
  while (input.bytes.size < 5) await input.arrival();
  stream.write('1m]');
  while (input.bytes.size < 6) await input.arrival();
  stream.destroy(new Error('broken'));
  while (!input.ended) await input.arrival();
  expect([readRange(input.bytes, 0, 99).toString(), input.failure]).toEqual(['[1, 2]', 'broken']);
});
