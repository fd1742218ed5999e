// Reading a field, or a formula, as it was typed.
import { InputError, messageOf } from '#core/errors.js';
import { quote } from '#core/text/escape.js';
import { parsePath } from '#core/tree/parse-path.js';
import { readsOf } from './expression/reads.js';
import { fieldName, type Criterion, type Field } from './fields.js';
import type { Formula } from './formula.js';

/** `$` as a variable, and not as a sign in a heading such as `Price $`. */
const NAMES_RECORD = /(?<![\w$])\$(?:\??\.|\[|\))/;

/** A heading among `known` wins: a CSV column may be named `a.b`. */
function namedField(text: string, known: readonly Field[]): Field | undefined {
  const named = known.find((field) => fieldName(field) === text);
  if (named) return named;
  try {
    return parsePath(text).map((step) => (typeof step === 'object' ? step.text : step));
  } catch {
    return undefined;
  }
}

export function parseField(text: string, known: readonly Field[]): Field {
  return namedField(text, known) ?? text.split('.');
}

function studied(expression: string): ReturnType<typeof readsOf> {
  try {
    return readsOf(expression, '$');
  } catch (error) {
    throw new InputError(`${quote(expression)} is no field, nor JavaScript: ${messageOf(error)}`);
  }
}

function parseFormula(expression: string): Formula {
  const { fields, isSelfContained, mayChange } = studied(expression);
  if (mayChange) throw new InputError(`${quote(expression)} would change the record`);
  if (!isSelfContained) throw new InputError(`${quote(expression)} may use no variable but $`);
  return { expression, reads: fields };
}

export function parseCriterion(text: string, known: readonly Field[]): Criterion {
  const isFormula = NAMES_RECORD.test(text) && !namedField(text, known);
  return isFormula ? parseFormula(text) : parseField(text, known);
}
