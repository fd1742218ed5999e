// A predicate such as `$.age > 30` in the tree, where it meets rows at every depth.
import type { Node } from '#core/tree/node.js';
import { lazyValueOf } from '#core/tree/nodes.js';
import type { Row } from '#core/tree/row.js';
import { queryEngine } from '#query/engine.js';
import { isList, isSequence } from '#query/lists.js';
import type { Outcome } from '#query/query-bundle.js';
import {
  compileFunction,
  withSubject,
  type Scope,
} from '#sources/values/expressions/expression.js';
import type { RowFilter } from '../../state/tab.js';

const SAMPLED_SIBLINGS = 20;
const SAMPLED_LEVELS = 3;

export interface Predicate {
  readonly expression: string;
  readonly scope: Scope;
  /** The names that it reads from `$`. */
  readonly names: readonly string[];
}

/** Gives `undefined` if the text is a pattern, and throws if it is a predicate that cannot run. */
export function parsePredicate(text: string, root: Node, scope: Scope): Predicate | undefined {
  const expression = withSubject(text);
  // Most patterns have no `$`, and need not wait for the engine to load.
  if (!expression.includes('$') || !queryEngine().isPredicate(text)) return undefined;
  const { names } = queryEngine().checkPredicate(expression, scope, root.lazyValue !== undefined);
  return { expression, scope, names };
}

function hasAny(value: unknown, names: readonly string[]): boolean {
  return names.some((name) => name in Object(value));
}

function sampledChildren(row: Row): Row[] {
  const length = Math.min(row.count, SAMPLED_SIBLINGS);
  return Array.from({ length }, (_, index) => row.peek(index));
}

function someChildHasAny(parent: Row, names: readonly string[]): boolean {
  return sampledChildren(parent).some(({ node }) => hasAny(lazyValueOf(node), names));
}

function someDescendantHasAny(row: Row, names: readonly string[], levels: number): boolean {
  if (levels === 0) return false;
  return sampledChildren(row).some(
    (child) =>
      (child.node.children && hasAny(lazyValueOf(child.node), names)) ||
      someDescendantHasAny(child, names, levels - 1),
  );
}

/** False if the fields that it reads belong to something inside the list's records. */
export function readsRecordsOf({ names }: Predicate, list: Row): boolean {
  return someChildHasAny(list, names) || !someDescendantHasAny(list, names, SAMPLED_LEVELS);
}

function cachedByRow(test: (row: Row) => boolean): (row: Row) => boolean {
  const answers = new WeakMap<Row, boolean>();
  return (row) => answers.get(row) ?? answers.set(row, test(row)).get(row)!;
}

export function predicateFilter({ expression, scope, names }: Predicate): RowFilter {
  const { explainNoMatch, passes, withName } = queryEngine();
  const predicate = compileFunction(expression, scope);
  const outcome: Outcome = {};
  const holdsRecords = cachedByRow((parent) => someChildHasAny(parent, names));
  const hasNamedItems = cachedByRow(({ node }) => !isSequence(node) && isList(node));

  function keeps({ node, parent }: Row): boolean {
    const isNamed = names.includes('key') && parent && hasNamedItems(parent);
    const value = isNamed ? withName(lazyValueOf(node), node) : lazyValueOf(node);
    // `$.age != 41` is true of everything without an age, such as the list itself. So a row that
    // has none of the fields is tested only if it is an object beside others that have one.
    const isTested =
      names.length === 0 ||
      hasAny(value, names) ||
      (node.kind === 'object' && parent && holdsRecords(parent));
    return Boolean(isTested) && passes(predicate, value, outcome);
  }

  return {
    text: expression,
    runsUserCode: true,
    seekerOf: () => undefined,
    *test(rows) {
      for (const row of rows) if (keeps(row)) yield row;
    },
    explainNoMatch: () => explainNoMatch(outcome),
  };
}
