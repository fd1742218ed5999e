// A predicate such as `$.age > 30` in the tree, where it meets rows at every depth.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { lazyValueOf } from '#core/tree/nodes.js';
import type { Row } from '#core/tree/row.js';
import { queryEngine } from '#query/engine.js';
import { isList, isSequence, isRecord } from '#query/lists.js';
import type { Field, PredicateStatus } from '#query/query-bundle.js';
import { withSubject, type Scope } from '#sources/values/expressions/expression.js';
import type { RowFilter } from '../../state/tab.js';
import { firstRows } from './find-list.js';
import { cached } from '#core/cached.js';
import { NO_SEEKERS } from '../../state/seekers.js';

const SAMPLED_SIBLINGS = 20;
const SAMPLED_LEVELS = 3;

export interface Predicate {
  readonly expression: string;
  readonly scope: Scope;
  /** The names that it reads from `$`. */
  readonly names: readonly string[];
  /** The paths that it reads from `$`. */
  readonly fields: readonly Field[];
}

/** Gives `undefined` if the text is a pattern, and throws if it is a predicate that cannot run. */
export function parsePredicate(text: string, root: Node, scope: Scope): Predicate | undefined {
  const expression = withSubject(text);
  // Most patterns have no `$`, and need not wait for the engine to load.
  if (!expression.includes('$') || !queryEngine().isPredicate(text)) return undefined;
  const { names, fields } = queryEngine().checkPredicate(expression, scope, root);
  return { expression, scope, names, fields };
}

/** A log's line has fields only for a test that names them. */
function valueFor(node: Node, names: readonly string[]): unknown {
  if (!node.lineFields) return lazyValueOf(node);
  return queryEngine().subjectOf(
    node,
    names.map((name) => [name]),
  );
}

function hasAny(value: unknown, names: readonly string[]): boolean {
  return names.some((name) => name in Object(value));
}

function someChildHasAny(parent: Row, names: readonly string[]): boolean {
  return firstRows(parent, SAMPLED_SIBLINGS).some(({ node }) =>
    hasAny(valueFor(node, names), names),
  );
}

function someDescendantHasAny(row: Row, names: readonly string[], levels: number): boolean {
  if (levels === 0) return false;
  return firstRows(row, SAMPLED_SIBLINGS).some(
    (child) =>
      (child.node.children && hasAny(lazyValueOf(child.node), names)) ||
      someDescendantHasAny(child, names, levels - 1),
  );
}

/** False if the fields that it reads belong to something inside the list's records. */
export function readsRecordsOf({ names }: Predicate, list: Row): boolean {
  return someChildHasAny(list, names) || !someDescendantHasAny(list, names, SAMPLED_LEVELS);
}

export function predicateFilter({ expression, scope, names, fields }: Predicate): RowFilter {
  const { throwIfPredicateFailed, passes, withName, withShownFields, RowPredicate } = queryEngine();
  const { EqualityChecker, failureWarnings, lacksFields, linesPassedOver } = queryEngine();
  const predicate = new RowPredicate(expression, scope);
  const checker = new EqualityChecker(expression);
  const status: PredicateStatus = {};
  const linesWithoutFields = new Set<number>();
  const [withFields, withNames] = [new WeakMap<Row, boolean>(), new WeakMap<Row, boolean>()];
  const holdsRecords = (row: Row) => cached(withFields, row, () => someChildHasAny(row, names));
  const hasNamedItems = (row: Row) =>
    cached(withNames, row, () => !isSequence(row.node) && isList(row.node));

  function* keeps({ node, parent, index }: Row): Task<boolean> {
    const isNamed = names.includes('key') && parent && hasNamedItems(parent);
    const own =
      node.lazyValue || node.lineFields
        ? valueFor(node, names)
        : withShownFields(node.value(), node, fields);
    const value = isNamed ? withName(own, node) : own;
    if (node.lineFields && lacksFields(value, fields)) linesWithoutFields.add(index);
    // `$.age != 41` is true of everything without an age, such as the list itself. So a row that
    // has none of the fields is tested only if it is a record beside others that have one.
    const isTested =
      names.length === 0 ||
      hasAny(value, names) ||
      (isRecord(node) && parent && holdsRecords(parent));
    if (!isTested) return false;
    checker.check(node);
    return passes(yield* predicate.testFor(node, parent?.node), value, status);
  }

  return {
    text: expression,
    runsUserCode: true,
    createSeekers: () => NO_SEEKERS,
    *test(rows) {
      for (const row of rows) if (yield* keeps(row)) yield row;
    },
    warnings: () => [
      ...checker.warnings,
      ...predicate.warnings,
      ...linesPassedOver(linesWithoutFields.size),
      ...failureWarnings(status),
    ],
    explainNoMatch: () => throwIfPredicateFailed(status),
  };
}
