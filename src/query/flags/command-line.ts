// The flags that give the same result as a list of steps.
import { escapeText } from '#core/text/escape.js';
import type { Pattern } from '#core/search/pattern.js';
import { fieldText } from '../fields.js';
import type { FilterStep, QueryStep } from '../steps.js';

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** JavaScript that tries the pattern on each key and each value, at any depth. */
function patternExpression({ regExp }: Pattern): string {
  const literal = `/${escapeText(regExp.source)}/${regExp.flags.replace('g', '')}`;
  const inside = `Object.entries(v).some(([k, x]) => (!Array.isArray(v) && ${literal}.test(k)) || has(x))`;
  return `(function has(v) { return v && typeof v === "object" ? ${inside} : ${literal}.test(v) })($)`;
}

function expressionOf(step: FilterStep): string | undefined {
  if (step.kind !== 'match') return step.expression;
  return step.pattern.readsPunctuation ? undefined : patternExpression(step.pattern);
}

const isFilter = (step: QueryStep): step is FilterStep =>
  step.kind === 'where' || step.kind === 'match' || step.kind === 'equals';

/** The flags apply in a fixed order. Gives the reason if these steps do not fit it. */
function unsupportedOrder(steps: readonly QueryStep[]): string | undefined {
  const groupAt = steps.findIndex(({ kind }) => kind === 'group');
  const afterGroup = groupAt < 0 ? [] : steps.slice(groupAt + 1);
  if (afterGroup.some(({ kind }) => kind === 'group')) return 'the flags can group only once';
  if (afterGroup.some(isFilter)) return 'the flags filter before they group, not after';
  const limitAt = steps.findIndex(({ kind }) => kind === 'limit');
  const afterLimit = limitAt < 0 ? [] : steps.slice(limitAt + 1);
  const isLast = afterLimit.every(({ kind }) => kind === 'limit' || kind === 'columns');
  return isLast ? undefined : 'the flags apply a limit last';
}

function whereFlag(expressions: readonly string[]): string[] {
  if (expressions.length <= 1) return expressions.flatMap((each) => ['--where', each]);
  const enclosed = (each: string) => (each.includes('//') ? `(${each}\n)` : `(${each})`);
  return ['--where', expressions.map(enclosed).join(' && ')];
}

/** The flags for these steps, quoted for a shell, or the reason why there are none. */
export function flagsFor(steps: readonly QueryStep[]): { flags: string } | { reason: string } {
  const reason = unsupportedOrder(steps);
  if (reason) return { reason };
  const expressions = steps.filter(isFilter).map(expressionOf);
  if (!expressions.every((each) => each !== undefined)) {
    return { reason: 'one of the filters cannot be written as JavaScript' };
  }
  const words = whereFlag(expressions);
  const group = steps.find((step) => step.kind === 'group');
  if (group) words.push('--group', fieldText(group.field));

  // Groups do not depend on how the records were sorted or which columns were shown.
  const rest = group ? steps.slice(steps.indexOf(group)) : steps;
  const sorted = new Set<string>();
  for (const { field, descending } of rest.filter((step) => step.kind === 'sort').reverse()) {
    const text = fieldText(field);
    if (!sorted.has(text)) words.push('--sort', descending ? `${text}:desc` : text);
    sorted.add(text);
  }
  const limits = rest.filter((step) => step.kind === 'limit').map(({ count }) => count);
  if (limits.length > 0) words.push('--limit', String(Math.min(...limits)));
  const columns = rest.findLast((step) => step.kind === 'columns');
  if (columns) words.push('--columns', columns.fields.map(fieldText).join(','));
  return { flags: words.map(shellWord).join(' ') };
}
