// Expressions are rewritten to read cells by their type. On plain numbers, that changes nothing.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FieldReaders } from '#query/types/field-readers.js';
import { fieldKey } from '#query/fields.js';
import { effort } from '../../support/seed.js';

const WRAPPERS = ['+(X)', '-(X)', 'Number(X)', 'Math.abs(X)', '(X ?? 1)', '(X || 2)', 'String(X)'];
const OPERATORS = ['+', '+', '-', '*', '/', '%', '<', '>=', '==='];

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('$.a', '$.b', '$?.["a"]', '3'),
    fc
      .tuple(fc.constantFrom(...WRAPPERS), tie('expression'))
      .map(([wrapper, inner]) => wrapper.replace('X', () => inner)),
    fc
      .tuple(tie('expression'), fc.constantFrom(...OPERATORS), tie('expression'))
      .map((parts) => `(${parts.join(' ')})`),
  ),
}));

test('an expression over numbers gives what JavaScript gives', () => {
  const type = { notation: 'number', isNative: true, recheckOn: 'nothing' };
  const types = new Map([['a'], ['b']].map((field) => [fieldKey(field), type]));
  const cell = fc.constantFrom(0, 7, -2.5, 10);
  const property = fc.property(expression, fc.record({ a: cell, b: cell }), (code, record) => {
    const rewritten = new FieldReaders(types).compile(code, undefined);
    expect(rewritten(record)).toBe(new Function('$', `return ${code}`)(record));
  });
  fc.assert(property, { numRuns: 500 * effort });
});
