// `--eval '.filter(…)'` on a large file: the test runs as a scan, and the rest on its matches.
import type { AnyNode, ArrowFunctionExpression, CallExpression } from 'acorn';
import { MAX_PLAIN_VALUE_BYTES } from '#sources/files/limits.js';
import { library } from '#core/runtime/libraries.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { lazyValueOf } from '#core/tree/nodes.js';
import { withSubject } from '#sources/values/expressions/expression.js';
import { analyse } from './analyse.js';
import { lineages, variableAt } from './syntax-tree.js';
import { NumberList } from '../positions.js';
import { resultNode } from '../result-node.js';
import { scan } from '../scan/scan.js';
import { wholeList, type Stage } from '../stages/stage.js';
import { MAX_PARSED_RECORDS, parsedValues } from '../values.js';
import { orUndefined } from '#core/errors.js';

const MAX_CHEAP_VIEWS = 5000;

/** What is left to evaluate, with the matches as its `$`. */
export interface Remainder {
  readonly expression: string;
  readonly subject: unknown;
}

/** The call of `$.filter` with which the expression begins, if it has no other use of `$`. */
function leadingFilter(source: string): CallExpression | undefined {
  const program = orUndefined(() => library('acorn').parse(source, { ecmaVersion: 'latest' }));
  if (!program) return undefined;
  const all = [...lineages(program)];
  const [first, ...others] = all.filter((lineage) => variableAt(lineage) === '$');
  const [call, member, subject] = first?.slice(-3) ?? [];
  if (call?.type !== 'CallExpression' || member?.type !== 'MemberExpression') return undefined;
  const isFilter = source.slice(member.property.start, member.end) === 'filter' && !member.computed;
  const isOnlyUse = others.length === 0 && !all.some((lineage) => variableAt(lineage) === 'eval');
  return isFilter && call.callee === member && subject!.start === 0 && isOnlyUse ? call : undefined;
}

function simpleTest({ arguments: given }: CallExpression): ArrowFunctionExpression | undefined {
  const [test] = given;
  if (given.length !== 1 || test?.type !== 'ArrowFunctionExpression') return undefined;
  return !test.async && test.params.length === 1 ? test : undefined;
}

/** The test as an expression in one variable. */
function expressionOf(test: ArrowFunctionExpression, source: string) {
  const textOf = ({ start, end }: AnyNode) => source.slice(start, end);
  const parameter = test.params[0]!;
  if (parameter.type !== 'Identifier') return { subject: '$', expression: `(${textOf(test)})($)` };
  const body = textOf(test.body);
  return { subject: parameter.name, expression: test.expression ? body : `(() => ${body})()` };
}

/** The matches as `filter` gives them: parsed, or in a file too large for that, as lazy views. */
function* matchesFor(rest: string, stage: Stage): Task<unknown> {
  const { list, members } = stage;
  const result = resultNode({ stage, projection: undefined });
  const end = list.children!.file!.runAt(list.children!.count - 1, 1)?.end ?? 0;
  const isLarge = end > MAX_PLAIN_VALUE_BYTES;
  const isOnlyCounted = /^\s*\.length\s*$/.test(rest);
  if (isOnlyCounted || (isLarge && rest === '')) return lazyValueOf(result);
  // Views keep numbers as they were written, but take far longer to make.
  const usesLazyViews =
    isLarge && (members.count <= MAX_CHEAP_VIEWS || members.count > MAX_PARSED_RECORDS);
  return usesLazyViews ? [...(lazyValueOf(result) as unknown[])] : yield* parsedValues(stage);
}

/** Gives `undefined` if the expression cannot be split, and must be evaluated whole. */
export function* filterFirst(
  typed: string,
  list: Node,
  isLoading: () => boolean,
): Task<Remainder | undefined> {
  const source = withSubject(typed);
  const call = list.kind === 'array' && list.children?.file ? leadingFilter(source) : undefined;
  const test = call && simpleTest(call);
  if (!call || !test) return undefined;
  const { subject, expression } = expressionOf(test, source);
  const { fields, mayLoop, ...analysis } = analyse(expression, undefined, subject);
  if (analysis.assigns || analysis.mutatingCall || !analysis.isSelfContained) return undefined;

  const work = { kind: 'where', expression, subject, fields, mayLoop, isStrict: true } as const;
  const members = new NumberList();
  yield* scan(wholeList(list, isLoading), 0, { label: 'Filtering', work }, ({ positions }) => {
    members.append(positions);
    return false;
  });
  const rest = source.slice(call.end);
  const stage = { ...wholeList(list), members };
  return { expression: `$${rest}`, subject: yield* matchesFor(rest, stage) };
}
