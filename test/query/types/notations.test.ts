// Reading one cell.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ASSUMED_YEAR, timeOfNumber, readIsoString } from '#query/types/dates.js';
import { isPlaceholder, readIn } from '#query/types/notations.js';
import '../../support/seed.js';

describe('numbers', () => {
  test.each([
    ...['-$5', '$-5', '($5)', '$(5)', '(5)', '(5) €', '5-', '$5-', '5 €-', '\u22125', '- 5'],
    ...['-5 USD', 'USD -5', '-USD 5', '-R$ 5', '-5 kr', '-5%', '-0.5e1', ' -5 '],
  ])('%s is minus five', (text) => {
    expect(readIn('number', text)).toBe(-5);
  });

  test.each([
    ['number', '+1,250.5 %', 1250.5],
    ['number', '12,34,567', 1_234_567],
    ['number', "CHF 1'234.50", 1234.5],
    ['number', '1 234.5', 1234.5],
    ['number', '.5', 0.5],
    ['number', '5.', 5],
    ['number', '9,007,199,254,740,993', 9_007_199_254_740_993n],
    ['number', '9007199254740993', 9_007_199_254_740_993n],
    ['number-comma', '1.250', 1250],
    ['number-comma', '-750,00', -750],
    ['number-comma', '€ 1\u202f250,5', 1250.5],
  ])('%s takes %j for %s', (notation, text, value) => {
    expect(readIn(notation, text)).toBe(value);
  });

  test.each([
    '1,25',
    '--5',
    '-5-',
    '(-5)',
    '$5€',
    'PHP-123',
    '5 ABC',
    '1.2.3',
    '0x10',
    '-',
    '.',
    '1 2',
  ])('%s is none', (text) => expect(readIn('number', text)).toBeUndefined());

  test('the shortcut gives what Number gives', () => {
    const decimals = fc.stringMatching(/^-?\d{1,9}(\.\d{1,9})?$/);
    fc.assert(
      fc.property(decimals, (text) => {
        expect(readIn('number', text)).toBe(Number(text));
        expect(readIn('number-comma', text.replace('.', ','))).toBe(Number(text));
      }),
    );
  });
});

describe('dates', () => {
  test.each([
    ['date', '2024-02-03T04:05:06.789Z', '2024-02-03T04:05:06.789Z'],
    ['date', '0099-12-31T23:59:59Z', '0099-12-31T23:59:59Z'],
    ['date', '2024/2/29 4:05-01:30', '2024-02-29T05:35Z'],
    ['date', 'Sept. 3rd, 2024', '2024-09-03'],
    ['date', '2024-03', '2024-03-01'],
    ['date', 'Mar 2024', '2024-03-01'],
    ['date', '20240301T093000Z', '2024-03-01T09:30Z'],
    ['date', '01/Mar/2024:09:30:00 +0100', '2024-03-01T08:30Z'],
    ['date', 'Fri, 01 Mar 2024 09:30:00 PST', '2024-03-01T17:30Z'],
    ['date', 'Fri Mar 1 09:30:00 2024 -0500', '2024-03-01T14:30Z'],
    ['date', 'Fri Mar  1 09:30:00 CET 2024', '2024-03-01T08:30Z'],
    ['date', 'Fri Mar 01 2024 09:30:00 GMT+0100 (Central European Time)', '2024-03-01T08:30Z'],
    ['date', '2024-03-01 09:30:00.5 +0530 IST', '2024-03-01T04:00:00.500Z'],
    ['date', '2024-03-01T09:30:00+01:00[Europe/Oslo]', '2024-03-01T08:30Z'],
    ['date', '2024-03-31 01:30 Europe/Oslo', '2024-03-31T00:30Z'],
    ['date', '2024-03-31 03:30 Europe/Oslo', '2024-03-31T01:30Z'],
    ['date', 'Mar  9 10:00:00', `${ASSUMED_YEAR}-03-09T10:00Z`],
    ['date-mdy', '2/3/68 12:05 AM', '2068-02-03T00:05Z'],
    ['date-mdy', '2/3/69 12:05 p.m.', '1969-02-03T12:05Z'],
    ['date-mdy', '2024-02-03', '2024-02-03'],
    ['date-dmy', '31.01.2024 1:00 pm +02', '2024-01-31T11:00Z'],
    ['date-dmy', '22.02.18', '2018-02-22'],
  ])('%s reads %s', (notation, text, iso) => {
    expect(readIn(notation, text)).toEqual({ ms: Date.parse(iso), nanoseconds: 0 });
  });

  test('the shortcut reads all that toISOString writes', () => {
    const dates = fc.date({
      min: new Date('0001-01-01'),
      max: new Date('9999-01-01'),
      noInvalidDate: true,
    });
    fc.assert(
      fc.property(dates, (date) => readIsoString(date.toISOString()).ms === date.getTime()),
    );
  });

  test('keep their nanoseconds', () => {
    expect(readIn('date', '1970-01-01 00:00:00.001000002')).toEqual({ ms: 1, nanoseconds: 2 });
  });

  test.each([
    ...['13/1/2024', '0/1/2024', '1/0/2024', '2/30/2024', '1/2-2024', '1.2.18', '10.2.18'],
    ...['2023-02-29T00:00:00Z', '2024-01-01T25:00:00Z', '2024-01-01 10:60', '1/1/24 13:00 PM'],
    ...['2024-01-01 10:00 XYZ', '2024-01-01 10:00 No/Where', 'Marx 3, 2024', '2024-01-01 10:00:61'],
  ])('%s is none', (text) => expect(readIn('date-mdy', text)).toBeUndefined());

  test.each([1709285400, 1709285400_000, 1709285400_000_000, 1709285400e9])(
    '%d is a time',
    (number) => {
      expect(timeOfNumber(number)).toBe(Date.parse('2024-03-01T09:30Z'));
    },
  );

  test('a number can be a day, and a small one is no time', () => {
    expect([20240301, 20241301, 2024].map(timeOfNumber)).toEqual([
      Date.parse('2024-03-01'),
      undefined,
      undefined,
    ]);
  });
});

test.each([
  ['duration', '1.1s', 1100],
  ['duration', '2m3s', 123_000],
  ['duration', '-1h 30 min', -5_400_000],
  ['duration', '500µs', 0.5],
  ['duration', '1 day, 2:03:04', 93_784_000],
  ['duration', '3:45.5', 225_500],
  ['duration', 'P1DT1M', 86_460_000],
  ['duration', '0', 0],
  ['duration', '5', undefined],
  ['duration', '5 apples', undefined],
  ['duration', 'PT', undefined],
  ['clock', '9:05', 32_700_000],
  ['clock', '12:00:01.25 AM', 1250],
  ['clock', '25:00', undefined],
  ['size', '1.5 kB', 1500],
  ['size', '1,5 MiB', 1.5 * 2 ** 20],
  ['size', '4.0K', 4096],
  ['size', '512 bytes', 512],
  ['size', '1.2B', undefined],
  ['size', '5m', undefined],
])('the %s %j is %s', (notation, text, value) => expect(readIn(notation, text)).toBe(value));

test.each([
  ['version', ['1.2', 'v1.9', '1.9.3', '1.10', '2.0.0-rc.2', '2.0.0-rc.10', '2.0', '2.0.1', 'v10']],
  ['natural', ['2', '010', 'disk2', 'Disk10', 'Émile', 'eve']],
])('%s order', (notation, ascending) => {
  const keys = ascending.map((text) => readIn(notation, text));
  expect(keys.toSorted()).toEqual(keys);
  expect(new Set(keys).size).toBe(keys.length);
});

test('NA and its kin are placeholders', () => {
  const texts = [
    ' ',
    'NA',
    'n/a',
    '#N/A',
    '-',
    '--',
    'null',
    'NULL',
    'None',
    'NaN',
    '\\N',
    'nah',
    '0',
  ];
  expect(texts.filter((text) => !isPlaceholder(text))).toEqual(['nah', '0']);
});
