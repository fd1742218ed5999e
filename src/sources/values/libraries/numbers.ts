// Decimals and big integers. They are saved as strings, like their own `toJSON`, to avoid rounding.
import { inheritedData } from '../reflect.js';
import { callLibrary, flagged, hasMethods, hasOwn } from '../openers/marks.js';
import { valueObject } from '../openers/value-object.js';

const digits = (number: object) => callLibrary<string>(number, 'toString');

export const NUMBER_OPENERS = [
  // decimal.js, its light version, and the copy in Prisma.
  valueObject({
    mark: 'toSignificantDigits',
    when: (value) => hasOwn(value, 's', 'e', 'd') && hasMethods(value, 'toSignificantDigits'),
    type: 'Decimal',
    text: (decimal) => callLibrary(decimal, 'toJSON'),
  }),
  valueObject({
    mark: '_isBigNumber',
    when: (value) => hasOwn(value, 's', 'e', 'c') && inheritedData(value, '_isBigNumber') === true,
    type: 'BigNumber',
    text: (number) => callLibrary(number, 'toJSON'),
  }),
  valueObject({
    mark: 'toExponential',
    when: (value) => hasOwn(value, 's', 'e', 'c') && hasMethods(value, 'times', 'cmp', 'sqrt'),
    type: 'Big',
    text: (number) => callLibrary(number, 'toJSON'),
  }),
  // The `toJSON` of bn.js is hexadecimal without a prefix, which reads as another number.
  valueObject({
    mark: 'toTwos',
    when: (value) => hasOwn(value, 'negative', 'words', 'red'),
    type: 'BN',
    text: digits,
  }),
  valueObject({ ...flagged('__isLong__'), type: 'Long', text: digits }),
];
