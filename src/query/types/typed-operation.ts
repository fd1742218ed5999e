// `<`, `-` and their kin, where an operand is a cell of a typed column.
import { types } from 'node:util';
import type { Operator } from '../expression/operations.js';
import type { ColumnReader } from './column-reader.js';
import { readDate, timeOfNumber } from './dates.js';
import { readIn, type Reading } from './notations.js';

export type Operate = (left: unknown, right: unknown) => unknown;

/** A string is the sort key of a version, or of text in natural order. */
type Comparable = number | bigint | string;

/** `undefined` leaves the operation to JavaScript. `other` is the operand on the other side. */
type ReadOperand = (value: unknown, other: unknown) => Comparable | undefined;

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

const YEAR = /^\d{4}$/;

const isNumeric = (value: unknown) => typeof value === 'number' || typeof value === 'bigint';

/** JavaScript refuses to calculate with a BigInt and a number, which one column can both hold. */
function calculation(operator: Operator): Operate {
  const calculate = ARITHMETIC[operator] as Operate;
  const isExact = operator === '-' || operator === '*' || operator === '%';
  return (a, b) => {
    if (typeof a === typeof b || !isNumeric(a) || !isNumeric(b)) return calculate(a, b);
    const staysWhole = isExact && Number.isInteger(Number(a)) && Number.isInteger(Number(b));
    return staysWhole ? calculate(BigInt(a), BigInt(b)) : calculate(Number(a), Number(b));
  };
}

/** A cell without a reading becomes NaN, which passes no comparison. */
function comparable(reading: Reading | null | undefined): Comparable {
  if (reading === null || reading === undefined) return NaN;
  return typeof reading === 'object' ? reading.ms + reading.nanoseconds / 1e6 : reading;
}

const hasReadings = ({ type }: ColumnReader) => type.notation !== 'text';

const hasNoArithmetic = ({ family }: ColumnReader) => family === 'version' || family === 'text';

const holdsAmounts = (column: ColumnReader) => !hasNoArithmetic(column) && column.family !== 'date';

function cellOperand(value: unknown, column: ColumnReader): Comparable | undefined {
  if (typeof value === 'string') return comparable(column.read(value));
  if (value === null || value === undefined) return column.type.isNative ? undefined : NaN;
  if (isNumeric(value)) return comparable(column.typed(value) as Reading);
  return types.isDate(value) ? value.getTime() : undefined;
}

/** The text that a cell of the column is compared with, in the column's terms. */
function readText(text: string, { family, type }: ColumnReader): Comparable | undefined {
  // A year alone stands for its start.
  const takesYear = YEAR.test(text) && (family === 'date' || type.notation === 'epoch');
  let reading: Reading | undefined;
  if (takesYear) reading = readDate(`${text}-01`);
  else reading = family === 'number' ? readDate(text) : readIn(type.notation, text);
  if (reading === undefined) return undefined;
  const isScaled = family === 'duration' && type.msPerUnit !== undefined;
  return isScaled ? Number(reading) / type.msPerUnit : comparable(reading);
}

/** Reads the operand that is no typed column, for the one that is. */
function otherOperandReader(column: ColumnReader, isComparison: boolean) {
  // The text is mostly the same for every record.
  let latest: { text: string; operand: Comparable | undefined } | undefined;
  return (value: unknown): Comparable | undefined => {
    if (typeof value === 'string') {
      if (latest?.text !== value) latest = { text: value, operand: readText(value, column) };
      return latest.operand;
    }
    if (!isNumeric(value)) return types.isDate(value) ? value.getTime() : undefined;
    if (hasNoArithmetic(column)) return undefined;
    if (column.family !== 'date' || !isComparison) return value;
    return timeOfNumber(Number(value)) ?? readText(String(value), column);
  };
}

function cellReader(column: ColumnReader, otherColumn: ColumnReader | undefined): ReadOperand {
  if (column.family !== 'number') return (value) => cellOperand(value, column);
  const facesNumbers = otherColumn?.family === 'number';
  // Against a date, a number counts as the time that it stands for.
  return (value, other) => {
    const operand = cellOperand(value, column);
    if (operand === undefined || typeof other === 'number') return operand;
    const facesDate = typeof other === 'string' ? !facesNumbers : types.isDate(other);
    return facesDate && !Number.isNaN(operand) ? timeOfNumber(Number(operand)) : operand;
  };
}

function operandReader(
  column: ColumnReader | undefined,
  otherColumn: ColumnReader | undefined,
  isComparison: boolean,
): ReadOperand {
  if (column && hasReadings(column)) return cellReader(column, otherColumn);
  const isOtherTyped = otherColumn !== undefined && hasReadings(otherColumn);
  const read = isOtherTyped ? otherOperandReader(otherColumn, isComparison) : () => undefined;
  return (value) => {
    // A sample may have shown this column as text by chance. Reading a cell notes that.
    if (typeof value === 'string') column?.read(value);
    return read(value);
  };
}

/** Whether JavaScript's comparison of the two is likely not the one that was meant. */
function isMismatch(cell: unknown, other: unknown, column: ColumnReader): boolean {
  if (cell === null || cell === undefined) return false;
  if (typeof other === 'string') return typeof cell === 'string' || Number.isNaN(Number(other));
  return isNumeric(other) && (column.family === 'date' || hasNoArithmetic(column));
}

/** `onMismatch` is called when a typed column is compared with something that is not of its type. */
export function typedOperation(
  operator: Operator,
  left: ColumnReader | undefined,
  right: ColumnReader | undefined,
  onMismatch: (column: ColumnReader, other: string | number) => void,
): Operate {
  const comparison = COMPARISONS[operator] as Operate | undefined;
  const operate = comparison ?? calculation(operator);
  const typed = [left, right].filter((column) => column !== undefined).filter(hasReadings);
  if (!comparison && typed.some(hasNoArithmetic)) return operate;
  const takesNumbersAsIs = !typed.some((each) => each.family === 'date' || hasNoArithmetic(each));
  const readLeft = operandReader(left, right, comparison !== undefined);
  const readRight = operandReader(right, left, comparison !== undefined);
  const onlyTyped = comparison && typed.length === 1 ? typed[0] : undefined;
  return (a, b) => {
    if (takesNumbersAsIs && typeof a === 'number' && typeof b === 'number') return operate(a, b);
    const [x, y] = [readLeft(a, b), readRight(b, a)];
    if (x !== undefined && y !== undefined) return operate(x, y);
    const [cell, other] = onlyTyped === left ? [a, b] : [b, a];
    if (onlyTyped && isMismatch(cell, other, onlyTyped)) {
      onMismatch(onlyTyped, typeof other === 'string' ? other : Number(other));
    }
    return operate(a, b);
  };
}

/** `Number(cell)` or `+cell`. What the column cannot read, such as a blank, is left to JavaScript. */
export function typedConversion(column: ColumnReader): Operate {
  return (cell) => {
    const reading = typeof cell === 'string' ? column.read(cell) : undefined;
    if (reading === null || reading === undefined || hasNoArithmetic(column)) return Number(cell);
    // A date of digits alone, such as `20240301`, gives the number that JavaScript reads in it.
    const isDigitDate = column.family === 'date' && !Number.isNaN(Number(cell));
    return Number(isDigitDate ? cell : comparable(reading));
  };
}

/** JavaScript's `+`. `onJoin` is called when it joins two numbers as text. */
export function watchedAddition(
  left: ColumnReader | undefined,
  right: ColumnReader | undefined,
  onJoin: (column: ColumnReader) => void,
): Operate {
  function spellsNumber(value: unknown, column: ColumnReader | undefined): boolean {
    if (typeof value !== 'string' || !column) return isNumeric(value);
    return isNumeric(column.read(value)) && holdsAmounts(column);
  }
  return (a, b) => {
    const sum = (a as number) + (b as number);
    if (typeof sum === 'string' && spellsNumber(a, left) && spellsNumber(b, right)) {
      onJoin(typeof a === 'string' ? left! : right!);
    }
    return sum;
  };
}
