// Reading a typed field or formula. `known` is the fields that a sample of the list has.
import { parsePath } from '#core/tree/parse-path.js';
import { withSubject } from '#sources/values/expressions/expression.js';
import { analyse } from './expression/analyse.js';
import { parseFormula } from './expression/formula.js';
import { headingsOf, type Criterion, type Field } from './fields.js';
import { orUndefined, UsageError } from '#core/errors.js';
import { quote } from '#core/text/escape.js';
import { NAMED_STATISTICS, STATISTICS, type Figure, type GroupBy } from './groups/grouping.js';
import { SPANS } from './groups/spans.js';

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
  return known[headingsOf(known).indexOf(text)] ?? pathIn(text) ?? text.split('.');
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

/** `ms:desc` as `['ms', 'desc']`, unless the list has a column with that whole heading. */
export function splitSuffix<Suffix extends string>(
  text: string,
  known: readonly Field[],
  suffixes: readonly Suffix[],
): [name: string, suffix?: Suffix] {
  const colonAt = text.lastIndexOf(':');
  const suffix = suffixes.find((each) => each === text.slice(colonAt + 1).toLowerCase());
  const hasSuffix = colonAt >= 0 && suffix && !headingsOf(known).includes(text);
  return hasSuffix ? [text.slice(0, colonAt), suffix] : [text];
}

/** `region`, or `time:minute`. */
export function parseGroupBy(text: string, known: readonly Field[]): GroupBy {
  const [name, span] = splitSuffix(text, known, SPANS);
  return { field: parseCriterion(name, known), span };
}

/** `ms:p95`. */
export function parseFigure(text: string, known: readonly Field[]): Figure {
  const [name, statistic] = splitSuffix(text, [], STATISTICS);
  const unquoted = name.replace(QUOTED_OR_INDEX, '').toLowerCase();
  const hasEarlierFigure = STATISTICS.some((each) => unquoted.includes(`:${each},`));
  if (hasEarlierFigure && !headingsOf(known).includes(name)) {
    throw new UsageError(`give one figure at a time, each with its own --agg, not ${quote(text)}`);
  }
  if (statistic) return { field: parseCriterion(name, known), statistic };
  const choices = `${NAMED_STATISTICS.join(', ')} or p1 to p99`;
  throw new UsageError(`--agg takes FIELD:FIGURE with ${choices}, not ${quote(text)}`);
}
