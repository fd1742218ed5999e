// Reading a typed field or formula. `known` is the fields that a sample of the list has.
import { parsePath } from '#core/tree/parse-path.js';
import { withSubject } from '#sources/values/expressions/expression.js';
import { analyse } from './expression/analyse.js';
import { parseFormula } from './expression/formula.js';
import { fieldName, type Criterion, type Field } from './fields.js';
import { orUndefined } from '#core/errors.js';

/** `$` as a variable, and not as the currency sign in a heading such as `Price $`. */
const USES_RECORD = /(?<![\w$])\$(?:\??\.|\[|\))|^\$\s*[-+*/%<>=!]|^typeof \$/;
const QUOTED_OR_INDEX = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[-\d+\]/g;
/** Without `-` and `/`, which are also common in names. */
const OPERATOR = /[+*%<>=!&|^,]/;

function pathIn(text: string): Field | undefined {
  const steps = orUndefined(() => parsePath(text));
  return steps?.map((step) => (typeof step === 'object' ? step.text : step));
}

/** A heading wins over a path, since a CSV column may be named `a.b`. */
export function parseField(text: string, known: readonly Field[]): Field {
  return known.find((field) => fieldName(field) === text) ?? pathIn(text) ?? text.split('.');
}

const isKnown = (path: Field, known: readonly Field[]) =>
  known.some((field) => path.every((step, depth) => String(field[depth]) === String(step)));

/** Whether text that also reads as a path is meant as JavaScript, as `$.ms>500` is. */
function isMeantAsFormula(expression: string, known: readonly Field[]): boolean {
  const analysis = orUndefined(() => analyse(expression));
  if (!analysis) return false;
  const bare = expression.replace(QUOTED_OR_INDEX, '');
  if (OPERATOR.test(bare) || /-\$|\(\)|\.length$/.test(bare)) return true;
  // `$.ms-1` subtracts from a field that the list has, while `$.utf-8` and `$.end-date` are names.
  const readsKnownFields = analysis.fields.every((field) => isKnown(field, known));
  return (
    analysis.isSelfContained && (bare.includes('/') || (bare.includes('-') && readsKnownFields))
  );
}

export function parseCriterion(text: string, known: readonly Field[]): Criterion {
  const field = parseField(text, known);
  const expression = withSubject(text);
  if (!USES_RECORD.test(expression) || isKnown(field, known)) return field;
  const isPath = pathIn(text) !== undefined && !isMeantAsFormula(expression, known);
  return isPath ? field : parseFormula(expression);
}
