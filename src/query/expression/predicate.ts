// A predicate is the JavaScript of a filter, such as `$.age > 30`. The tree, the table and
// `--where` all recognise, check and run it here.
import type { AnyNode } from 'acorn';
import { InputError, orUndefined } from '#core/errors.js';
import {
  compileFunction,
  withSubject,
  type Scope,
} from '#sources/values/expressions/expression.js';
import { analyse, isBuiltInMember, type Analysis } from './analyse.js';
import { calledMethod, parseExpression } from './syntax-tree.js';
import type { Node } from '#core/tree/node.js';
import { escapeText } from '#core/text/escape.js';
import { plural } from '#core/text/numbers.js';

/** In a pattern `$` is an anchor, so `$` before an operator or a member means JavaScript. */
const USES_RECORD = /(?:^|[\s(!])\$\s*(?:[.[<>=!?%*/+&,-]|instanceof\b|in\b)|typeof \$|\w\(\$\)/;
const COMPARISON = /^(?:[<>]=?|[=!]==?|in|instanceof)$/;
/** How V8 and JavaScriptCore report that a record lacks a field. */
const MISSING_FIELD =
  /^Cannot (?:read|convert undefined|use 'in')|^(?:undefined|null) is not an obj/;

/** `.a > 1` and `.a.includes("x")` are conditions. `.js` and `.com/a` are more likely patterns. */
function isCondition(node: AnyNode, text: string): boolean {
  if (node.type === 'ChainExpression') return isCondition(node.expression, text);
  if (node.type === 'BinaryExpression') return COMPARISON.test(node.operator);
  if (node.type === 'AssignmentExpression') return /\s/.test(text);
  if (node.type === 'LogicalExpression' || node.type === 'ConditionalExpression') return true;
  // A method must follow a field, since `.trim()` alone may be text to look for.
  return isBuiltInMember(calledMethod(node) ?? '') && !/^\s*\.\w+\(/.test(text);
}

/** Whether the text at `&` is a predicate, as opposed to a pattern. */
export function isPredicate(text: string): boolean {
  if (USES_RECORD.test(text)) return true;
  const expression = withSubject(text);
  const tree = orUndefined(() => parseExpression(expression));
  if (!tree || !isCondition(tree, text)) return false;
  return analyse(expression).names.length > 0 || /^\$\[\d+\]/.test(expression);
}

/** Throws if the expression would change data. */
export function refuseChanges({ assigns, mutatingCall }: Analysis, recordsAreCopies = false): void {
  if (assigns) {
    throw new InputError('a query must not assign, increment or delete: compare with ===');
  }
  if (mutatingCall && !recordsAreCopies) {
    throw new InputError(`${mutatingCall}() would change the record: call it on a copy`);
  }
}

/** Throws unless the expression can filter the rows of `list`. */
export function checkPredicate(expression: string, scope: Scope, list: Node): Analysis {
  // V8's syntax errors are the ones that users know.
  compileFunction(expression, scope);
  const analysis = analyse(expression, scope);
  // A file's records are parsed anew for each test. A heap's objects, known by number, may be live.
  refuseChanges(analysis, list.lazyValue !== undefined && typeof list.identity !== 'number');
  return analysis;
}

/** What a predicate has done on the records so far. Plain data, for a worker to send. */
export interface PredicateStatus {
  /** It gave true or false for some record, and did not throw. */
  hasAnswered?: boolean;
  /** The first error that was more than a missing field. */
  failure?: { readonly name: string; readonly message: string };
  /** How many records it threw such an error for. */
  failureCount?: number;
}

/** A record for which the predicate throws does not pass. An unknown variable is always an error. */
export function passes(
  predicate: (record: unknown) => unknown,
  record: unknown,
  status: PredicateStatus,
): boolean {
  try {
    const answer = predicate(record);
    status.hasAnswered = true;
    return Boolean(answer);
  } catch (thrown) {
    const { name = 'Error', message = String(thrown) } = Object(thrown) as Partial<Error>;
    if (name === 'ReferenceError') throw thrown;
    if (MISSING_FIELD.test(message)) return false;
    status.failure ??= { name, message };
    status.failureCount = (status.failureCount ?? 0) + 1;
    return false;
  }
}

/** For a filter that kept nothing: throws the predicate's error, if that is the likely cause. */
export function throwIfPredicateFailed({ hasAnswered, failure }: PredicateStatus): void {
  if (!failure) return;
  // `x.startswith is not a function` is a typo, while `x.startsWith` may just have met a number.
  const method = /\.([\w$]+) is not a function/.exec(failure.message)?.[1];
  const isTypo = method !== undefined && !isBuiltInMember(method);
  if (isTypo || !hasAnswered) throw new InputError(`${failure.name}: ${failure.message}`);
}

/** For a filter that has run: the records that it could not test. Escaped. */
export function failureWarnings({ failure, failureCount = 0 }: PredicateStatus): string[] {
  if (!failure || failureCount === 0) return [];
  const cause = escapeText(`${failure.name}: ${failure.message}`);
  return [`left out ${plural(failureCount, 'record')} for which the test threw ${cause}`];
}
