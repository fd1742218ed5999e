// The flags that give the same result as a list of steps.
import { runInNewContext } from 'node:vm';
import type { Task } from '#core/task.js';
import { escapeText } from '#core/text/escape.js';
import type { Pattern } from '#core/search/pattern.js';
import { analyse } from '../expression/analyse.js';
import { fieldText } from '../fields.js';
import type { Grouping } from '../groups/grouping.js';
import type { Query } from '../query.js';
import { describeStep, type FilterStep, type QueryStep } from '../steps.js';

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
  if (steps.some(({ kind }) => kind === 'key-order')) return "no flag sorts an object's keys";
  const groupAt = steps.findIndex(({ kind }) => kind === 'group');
  const afterGroup = groupAt < 0 ? [] : steps.slice(groupAt + 1);
  if (afterGroup.some(({ kind }) => kind === 'group')) return 'the flags can group only once';
  const limitAt = steps.findIndex(({ kind }) => kind === 'limit');
  const afterLimit = limitAt < 0 ? [] : steps.slice(limitAt + 1);
  const isLast = afterLimit.every(({ kind }) =>
    ['limit', 'columns', 'hide', 'figure'].includes(kind),
  );
  return isLast ? undefined : 'the flags apply a limit last';
}

/** Whether JavaScript has this global everywhere. */
const isStandardGlobal = (name: string) => name in (runInNewContext('globalThis') as object);

function keepsSameRecords(a: Query, b: Query): boolean {
  const [left, right] = [a.stage.members, b.stage.members];
  if (left.count !== right.count) return false;
  for (let index = 0; index < left.count; index++) {
    if (left.at(index) !== right.at(index)) return false;
  }
  return true;
}

/** Why `--where` cannot do what the last step of this query does, if it is a filter. */
function* unsupportedFilter(query: Query): Task<string | undefined> {
  const step = query.steps.at(-1);
  if (!step || !isFilter(step)) return undefined;
  const expression = expressionOf(step);
  const reason = `no JavaScript keeps the same records as ${describeStep(step)}`;
  if (expression === undefined) return reason;
  if (step.kind === 'where') {
    const variable = analyse(expression).variables.find((name) => !isStandardGlobal(name));
    return variable && `a filter uses the console's variable ${variable}`;
  }
  // A pattern sees a number as it is written, and JavaScript does not. Only a run can tell.
  const asWhere = query.previous!.with({ kind: 'where', expression });
  yield* asWhere.run();
  return keepsSameRecords(query, asWhere) ? undefined : reason;
}

const filterFlags = (flag: string, steps: readonly QueryStep[]) =>
  steps.filter(isFilter).flatMap((step) => [flag, expressionOf(step)!]);

function typeFlags(steps: readonly QueryStep[]): string[] {
  const choices = steps.filter((step) => step.kind === 'type');
  const latest = new Map(choices.map(({ field, notation }) => [fieldText(field), notation]));
  return [...latest].flatMap(([field, notation]) => ['--type', `${field}:${notation}`]);
}

function groupFlags({ by, figures }: Grouping): string[] {
  return [
    ...by.flatMap(({ field, span }) => ['--group', fieldText(field) + (span ? `:${span}` : '')]),
    ...figures.flatMap(({ field, statistic }) => ['--agg', `${fieldText(field)}:${statistic}`]),
  ];
}

/** Among steps the last sort has priority, and among flags the first. */
function sortFlags(steps: readonly QueryStep[]): string[] {
  const sorts = new Map<string, string>();
  for (const { field, descending } of steps.filter((step) => step.kind === 'sort').reverse()) {
    const text = fieldText(field);
    if (!sorts.has(text)) sorts.set(text, descending ? `${text}:desc` : text);
  }
  return [...sorts.values()].flatMap((sort) => ['--sort', sort]);
}

function wordsFor({ steps, grouping, ungrouped, projection }: Query): string[] {
  const words = [...typeFlags(steps), ...filterFlags('--where', ungrouped.steps)];
  // Groups do not depend on how the records were sorted or which columns were shown.
  const last = grouping ? steps.slice(ungrouped.steps.length) : steps;
  if (grouping) words.push(...groupFlags(grouping), ...filterFlags('--having', last));
  words.push(...sortFlags(last));
  const limits = last.filter((step) => step.kind === 'limit').map(({ count }) => count);
  if (limits.length > 0) words.push('--limit', String(Math.min(...limits)));
  if (projection) words.push('--columns', projection.fields.map(fieldText).join(','));
  return words;
}

/** The flags for a query that has run, quoted for a shell, or the reason why there are none. */
export function* flagsFor(query: Query): Task<{ flags: string } | { reason: string }> {
  let reason = unsupportedOrder(query.steps);
  if (query.projection?.keepsOtherItems) {
    reason ??= '--columns would drop the rows that are no records';
  }
  for (const each of query.lineage) reason ??= yield* unsupportedFilter(each);
  return reason ? { reason } : { flags: wordsFor(query).map(shellWord).join(' ') };
}
