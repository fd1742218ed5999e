// A formula is JavaScript in place of a field, to group or sort by: `$.ms > 500`.
import { InputError, messageOf } from '#core/errors.js';
import { quote } from '#core/text/escape.js';
import { analyse, type Analysis } from './analyse.js';
import { refuseChanges } from './predicate.js';

export interface Formula {
  /** It uses nothing but the record, and so means the same in every thread. */
  readonly expression: string;
  readonly reads: Analysis['fields'];
}

export function isFormula(field: object): field is Formula {
  return 'expression' in field;
}

export function parseFormula(expression: string): Formula {
  let analysis: Analysis;
  try {
    analysis = analyse(expression);
  } catch (error) {
    throw new InputError(
      `${quote(expression)} is neither a field nor JavaScript: ${messageOf(error)}`,
    );
  }
  refuseChanges(analysis);
  if (!analysis.isSelfContained) {
    throw new InputError(`${quote(expression)} may use no variable but $`);
  }
  return { expression, reads: analysis.fields };
}
