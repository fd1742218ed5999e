import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countNode, countValue, emptyCounts } from '#query/columns/field-counts.js';
import { valueNode } from '#sources/values/index.js';
import '../../support/seed.js';
import { times } from '../support.js';

test('nodes and parsed values have the same fields', () => {
  const wide = Object.fromEntries(times(31, (at) => [`k${at}`, at]));
  const examples = [[[wide, { a: wide, b: {}, c: { d: { e: { f: 1 } } } }, {}]]];
  const property = fc.property(fc.array(fc.jsonValue({ maxDepth: 4 })), (records) => {
    const [ofNodes, ofValues] = [emptyCounts(), emptyCounts()];
    for (const record of JSON.parse(JSON.stringify(records))) {
      countNode(ofNodes, valueNode(record));
      countValue(ofValues, record);
    }
    expect(ofValues).toEqual(ofNodes);
  });
  fc.assert(property, { examples });
});
