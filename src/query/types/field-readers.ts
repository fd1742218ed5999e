// How one thread reads fields, formulas and tests, given the types of the columns.
import { cached } from '#core/cached.js';
import type { Node } from '#core/tree/node.js';
import { compileFunction, type Scope } from '#sources/values/expressions/expression.js';
import { describeThrown, valueNode } from '#sources/values/index.js';
import { cellOfNode, cellOfValue, type Cell } from '../cells.js';
import { isFormula, type Formula } from '../expression/formula.js';
import {
  OPERATIONS_NAME,
  withOperationCalls,
  type Operand,
  type Operation,
} from '../expression/operations.js';
import {
  fieldKey,
  fieldNode,
  fieldValue,
  subjectOf,
  type Criterion,
  fieldsReadBy,
} from '../fields.js';
import { ColumnReader } from './column-reader.js';
import type { ColumnType } from './decide.js';
import {
  typedConversion,
  typedOperation,
  watchedAddition,
  type Operate,
} from './typed-operation.js';
import { withPlainLines } from '../log-lines.js';
import { familyOf, isTime } from './notations.js';

/** By `fieldKey`. A column that it lacks is read as text, and so put in doubt. */
export type TypeTable = ReadonlyMap<string, ColumnType>;

/** What a scan has met in one column. */
export interface Observation {
  /** Its type must be checked against the whole list. */
  needsFullScan?: boolean;
  /** Something that its cells were compared with, although it is not of their type. */
  comparedWith?: string | number;
  /** `+` has joined one of its cells to another number as text. */
  wasJoined?: boolean;
  /** Of a formula: whether it ran to its end for any record, and the first thing that it threw. */
  hasAnswered?: boolean;
  failure?: string;
}

/** By `fieldKey`. */
export type Observed = ReadonlyMap<string, Observation>;

export interface FieldReader {
  readonly column: ColumnReader;
  /** In a record that was parsed from a file. */
  cellIn(record: unknown): Cell;
  nodeOf(record: Node): Node | undefined;
  cellOf(record: Node): Cell;
}

const UNKNOWN: ColumnType = { notation: 'text', isNative: false, recheckOn: 'any string' };

/** Arithmetic on times gives a duration, and on a duration or a size another of its kind. */
function typeOfCalculation({ notation, msPerUnit }: ColumnType): ColumnType {
  const result = { isNative: true, recheckOn: 'nothing', msPerUnit } as const;
  if (isTime(notation) || familyOf(notation) === 'duration') {
    return { ...result, notation: 'duration' };
  }
  return { ...result, notation: notation === 'size' ? notation : 'number' };
}

export class FieldReaders {
  readonly #types: TypeTable;
  readonly #columns = new Map<string, ColumnReader>();
  readonly #observations = new Map<ColumnReader, Observation>();

  constructor(types: TypeTable = new Map()) {
    this.#types = types;
  }

  of(field: Criterion): FieldReader {
    const column = this.#column(field);
    if (isFormula(field)) return this.#formulaReader(field, column);
    return {
      column,
      cellIn: (record) => cellOfValue(fieldValue(record, field)),
      nodeOf: (record) => fieldNode(record, field),
      cellOf: (record) => cellOfNode(fieldNode(record, field)),
    };
  }

  /** The expression as a function of the record, which compares cells by their columns' types. */
  compile(expression: string, scope: Scope): (record: unknown) => unknown {
    const plain = withPlainLines(expression);
    const { code, operations } = withOperationCalls(plain);
    if (operations.length === 0) return compileFunction(plain, scope);
    const functions = operations.map((operation) => this.#functionFor(operation));
    const bind = compileFunction(`($) => (${code}\n)`, scope, OPERATIONS_NAME);
    return bind(functions) as (record: unknown) => unknown;
  }

  /** For `Collector.numberFields`: those of `measured` that nothing in `others` reads as written. */
  numberFields(measured: readonly Criterion[], others: readonly Criterion[] = []): string[] {
    const formulas = measured.filter(isFormula);
    const asWritten = [...others, ...formulas].flatMap(fieldsReadBy).map(([name]) => name);
    return measured.flatMap((field) => {
      if (isFormula(field) || field.length !== 1 || asWritten.includes(undefined)) return [];
      return this.#column(field).takesPlainNumbers && !asWritten.includes(field[0])
        ? String(field[0])
        : [];
    });
  }

  /** All that has been met so far. */
  take(): Observed {
    const entries = Array.from(this.#columns, ([key, column]) => {
      return [key, { ...this.#observation(column), needsFullScan: column.needsFullScan }] as const;
    });
    return new Map(entries);
  }

  #column(field: Criterion): ColumnReader {
    const key = fieldKey(field);
    return cached(this.#columns, key, () => new ColumnReader(this.#types.get(key) ?? UNKNOWN));
  }

  #observation(column: ColumnReader): Observation {
    return cached(this.#observations, column, () => ({}));
  }

  #functionFor({ operator, givesNumber, ...operands }: Operation): Operate {
    const [left, right] = [this.#operand(operands.left), this.#operand(operands.right)];
    if (operator === 'Number') return typedConversion(left!);
    if (operator === '+') {
      return watchedAddition(left, right, (column) => {
        this.#observation(column).wasJoined = true;
      });
    }
    const operate = typedOperation(operator, left, right, (column, other) => {
      this.#observation(column).comparedWith ??= other;
    });
    return givesNumber ? (a, b) => Number(operate(a, b)) : operate;
  }

  #operand(operand: Operand | undefined): ColumnReader | undefined {
    const column = operand && this.#column(operand.field);
    if (!column || !operand.isCalculated) return column;
    const result = new ColumnReader(typeOfCalculation(column.type));
    this.#observations.set(result, this.#observation(column));
    return result;
  }

  /** A record for which the formula throws has no value, like one that lacks a field. */
  #formulaReader({ expression, reads }: Formula, column: ColumnReader): FieldReader {
    const formula = this.compile(expression, undefined);
    const observation = this.#observation(column);
    function valueFor(record: unknown): unknown {
      try {
        const value = formula(record);
        observation.hasAnswered = true;
        return value;
      } catch (thrown) {
        observation.failure ??= describeThrown(thrown);
        return undefined;
      }
    }
    const nodeOf = (record: Node) => valueNode(valueFor(subjectOf(record, reads)));
    return {
      column,
      cellIn(record) {
        const value = valueFor(record);
        const isScalar = ['string', 'number', 'boolean'].includes(typeof value);
        return isScalar ? (value as Cell) : cellOfNode(valueNode(value));
      },
      nodeOf,
      cellOf: (record) => cellOfNode(nodeOf(record)),
    };
  }
}
