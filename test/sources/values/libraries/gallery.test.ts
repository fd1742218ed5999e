import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { DOM_EXHIBITS, EXHIBITS } from './exhibits.js';
import { rowOf, savedAs, wide } from '../support.js';

const named = (exhibits) =>
  exhibits.map(([from, value, row, saved]) => ({ from, value, row, saved }));

const internalsOf = (value) =>
  inspect(value, { depth: 5, showHidden: true, showProxy: true, customInspect: false });

// These come first, while nothing has looked at the values yet.
describe('looking changes nothing', () => {
  test.each(named(EXHIBITS))('$from: $row', ({ value }) => {
    const before = internalsOf(value);
    wide({ value }).press('e/zq\r');
    savedAs(value);
    expect(internalsOf(value)).toBe(before);
  });
});

describe('the row and the saved form', () => {
  test.each(named([...EXHIBITS, ...DOM_EXHIBITS]))('$from: $row', ({ value, row, saved }) => {
    expect(rowOf(value)).toEqual(row instanceof RegExp ? expect.stringMatching(row) : row);
    expect(savedAs(value)).toEqual(saved);
  });
});
