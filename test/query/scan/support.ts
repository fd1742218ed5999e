import { closeSync, openSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { indexKey } from '#core/tree/nodes.js';
import { valueNode } from '#sources/values/index.js';
import { saved } from '../../sources/files/support.js';

export function descriptorOf(content) {
  const descriptor = openSync(saved('records', content), 'r');
  onTestFinished(() => closeSync(descriptor));
  return descriptor;
}

/** JSON Lines in runs of `runLength` records. `children.at` is a spy, to count reads as nodes. */
export function listInRuns(values, runLength) {
  const lines = values.map((value) => `${JSON.stringify(value)}\n`);
  const offsets = [0];
  for (const line of lines) offsets.push(offsets.at(-1) + line.length);
  const file = {
    descriptor: descriptorOf(lines.join('')),
    layout: { kind: 'json' },
    runAt(index) {
      const first = index - (index % runLength);
      const count = Math.min(runLength, values.length - first);
      return { first, count, start: offsets[first], end: offsets[first + count] };
    },
    verify() {},
  };
  const at = vi.fn((index) => valueNode(values[index], indexKey(index)));
  return { kind: 'array', type: 'Array', children: { count: values.length, file, at } };
}

export const positions = (numbers) => ({ count: numbers.length, at: (index) => numbers[index] });

export const allOf = (list) => ({
  list,
  members: { count: list.children.count, at: (index) => index },
});
