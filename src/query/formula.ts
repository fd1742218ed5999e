// JavaScript in `$` in place of a field, to group or sort by.
import { compileForRecords } from './expression/compile.js';

export interface Formula {
  /** It uses nothing but the record, and so means the same in every thread. */
  readonly expression: string;
  /** The fields that it reads. */
  readonly reads: readonly (readonly (string | number)[])[];
}

const compiled = new WeakMap<Formula, (record: unknown) => unknown>();

export function isFormula(field: object): field is Formula {
  return 'expression' in field;
}

/** A record for which it throws has no value, like one that lacks a field. */
export function formulaValue(formula: Formula, record: unknown): unknown {
  if (!compiled.has(formula)) {
    const { expression } = formula;
    compiled.set(formula, compileForRecords({ expression, subject: '$' }, undefined));
  }
  try {
    return compiled.get(formula)!(record);
  } catch {
    return undefined;
  }
}
