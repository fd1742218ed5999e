// `<`, `-` and their kin, where an operand is a cell of a typed column.
import { types } from 'node:util';
import type { Operator } from '../expression/operations.js';
import type { ColumnReader } from './column-reader.js';
import { epochMs, readDate } from './dates.js';
import { readIn, type Reading } from './notations.js';
import { readDuration } from './units.js';

export type Operate = (left: unknown, right: unknown) => unknown;

/** A string is the key of a version, or of text in natural order. */
type Comparable = number | bigint | string;

// The operands are of any type. They are declared as numbers, so that TypeScript allows it.
const COMPARISONS: Partial<Record<Operator, (a: number, b: number) => unknown>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const ARITHMETIC: typeof COMPARISONS = {
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

/** JavaScript refuses to calculate with a BigInt and a number, which one column can both hold. */
function calculation(operator: Operator): Operate {
  const calculate = ARITHMETIC[operator] as Operate;
  const isExact = operator === '-' || operator === '*' || operator === '%';
  return (a, b) => {
    if (typeof a !== 'bigint' && typeof b !== 'bigint') return calculate(a, b);
    if (typeof a !== 'number' && typeof b !== 'number') return calculate(a, b);
    const [x, y] = [a as number | bigint, b as number | bigint];
    const staysWhole = isExact && Number.isInteger(Number(x)) && Number.isInteger(Number(y));
    return staysWhole ? calculate(BigInt(x), BigInt(y)) : calculate(Number(x), Number(y));
  };
}

function comparable(reading: Reading | null | undefined): Comparable {
  if (reading === null || reading === undefined) return NaN;
  return typeof reading === 'object' ? reading.ms + reading.nanoseconds / 1e6 : reading;
}

const hasReadings = ({ type }: ColumnReader) => type.notation !== 'text';

const isOrderOnly = ({ family }: ColumnReader) => family === 'version' || family === 'text';

/** A cell of the column. NaN passes no comparison, and `undefined` leaves the cell to JavaScript. */
function cellOperand(value: unknown, column: ColumnReader): Comparable | undefined {
  if (typeof value === 'string') return comparable(column.read(value));
  if (value === null || value === undefined) return column.type.isNative ? undefined : NaN;
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    return types.isDate(value) ? value.getTime() : undefined;
  }
  return isOrderOnly(column) ? comparable(column.read(String(value))) : value;
}

/** A year alone stands for its start. */
const readDateOrYear = (text: string) => readDate(/^\d{4}$/.test(text) ? `${text}-01` : text);

function readLiteral(text: string, { family, type }: ColumnReader): Reading | undefined {
  if (type.notation === 'epoch') return readDate(text);
  // Against text, a column of numbers is compared as JavaScript does it.
  if (family === 'number') return undefined;
  const reading = readIn(type.notation, text);
  if (family === 'date') return reading ?? readDateOrYear(text);
  return family === 'duration' ? (reading ?? readDuration(text)) : reading;
}

/** Reads what a cell of the column is compared with. That is mostly the same text each time. */
function otherOperand(column: ColumnReader): (value: unknown) => Comparable | undefined {
  let latest: { text: string; reading: Reading | undefined } | undefined;
  return (value) => {
    if (typeof value !== 'string') {
      return value === null || value === undefined ? undefined : cellOperand(value, column);
    }
    if (latest?.text !== value) latest = { text: value, reading: readLiteral(value, column) };
    return latest.reading === undefined ? undefined : comparable(latest.reading);
  };
}

/** Reads the operand on one side. `facing` is the column on the other side. */
function sideReader(own: ColumnReader | undefined, facing: ColumnReader | undefined) {
  if (own && hasReadings(own)) {
    const isEpoch = own.type.notation === 'epoch';
    return (value: unknown, other: unknown) => {
      const operand = cellOperand(value, own);
      if (!isEpoch || operand === undefined) return operand;
      const facesText = typeof other === 'string' && facing?.family !== 'number';
      return facesText || types.isDate(other) ? (epochMs(Number(operand)) ?? NaN) : operand;
    };
  }
  const read = facing && hasReadings(facing) ? otherOperand(facing) : () => undefined;
  return (value: unknown) => {
    // A sample may have shown this column as text by chance. Reading a cell notes that.
    if (typeof value === 'string') own?.read(value);
    return read(value);
  };
}

/**
 * `onTextComparison` is called when a cell that has a reading is compared as text after all, since
 * the other operand is a text that has none.
 */
export function typedOperation(
  operator: Operator,
  left: ColumnReader | undefined,
  right: ColumnReader | undefined,
  onTextComparison: (column: ColumnReader, text: string) => void,
): Operate {
  const comparison = COMPARISONS[operator] as Operate | undefined;
  const operate = comparison ?? calculation(operator);
  const typed = [left, right].filter((column) => column !== undefined).filter(hasReadings);
  const hasOrderOnly = typed.some(isOrderOnly);
  if (hasOrderOnly && !comparison) return operate;
  const [readLeft, readRight] = [sideReader(left, right), sideReader(right, left)];
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number' && !hasOrderOnly) return operate(a, b);
    const [x, y] = [readLeft(a, b), readRight(b, a)];
    if (x !== undefined && y !== undefined) return operate(x, y);
    if (comparison && typed.length === 1 && typeof a === 'string' && typeof b === 'string') {
      onTextComparison(typed[0]!, typed[0] === left ? b : a);
    }
    return operate(a, b);
  };
}
