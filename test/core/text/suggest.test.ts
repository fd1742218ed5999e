import { expect, test } from 'vitest';
import { unknownName } from '#core/text/suggest.js';

const KNOWN = ['url', 'time', 'res.statusCode', 'Account', 'Amount (EUR)', '--sort'];

test.each([
  ['tmie', 'unknown field "tmie" (did you mean "time"?)'],
  ['status', 'unknown field "status" (did you mean "res.statusCode"?)'],
  ['amount', 'unknown field "amount" (did you mean "Amount (EUR)"?)'],
  ['--json', 'unknown field "--json"'],
  ['--srot', 'unknown field "--srot" (did you mean "--sort"?)'],
  ['origin', 'unknown field "origin"'],
])('only a likely name is suggested for %s', (name, message) => {
  expect(unknownName('field', name, KNOWN)).toBe(message);
});
