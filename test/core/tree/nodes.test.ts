import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { plainText } from '#core/text/spans.js';
import { closedSpans } from '#core/tree/describe.js';
import { locate } from '#core/tree/locate.js';
import { dataChildAt } from '#core/tree/nodes.js';
import { parsePath } from '#core/tree/parse-path.js';
import { Row } from '#core/tree/row.js';
import { nodeOf, raw } from '../../sources/values/nodes.js';

test("reading data runs an object's own getter, but not its class's", () => {
  const value = raw('({ __proto__: { get inherited() { return 2; } }, get own() { return 1; } })');
  const { children } = nodeOf(value);
  expect([0, 1].map((index) => dataChildAt(children, index).text())).toEqual(['1', '(…)']);
});

test('a preview has hexadecimal digits for bytes only', () => {
  const previewOf = (value) => plainText(closedSpans(nodeOf(value), 80));
  expect(previewOf(Buffer.from([255, 1]))).toContain('[ff');
  expect(previewOf([255, 1])).toContain('[255, 1]');
});

test('a negative index counts from the end', () => {
  const { row } = finish(locate(new Row(nodeOf(['a', 'b', 'c'])), parsePath('[-1]')));
  expect(row.node.text()).toBe('c');
});
