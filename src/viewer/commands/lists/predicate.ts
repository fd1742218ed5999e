// A filter that is JavaScript, such as `$.age > 30`.
import type { RowFilter } from '../../state/tab.js';
import type { Node } from '#core/tree/node.js';
import { lazyValueOf } from '#core/tree/nodes.js';
import type { Row } from '#core/tree/row.js';
import { compileFunction, type Scope } from '#sources/values/expressions/expression.js';
import { valueNode } from '#sources/values/index.js';

/** In a pattern, `$` ends the text. In a predicate something follows it, or `typeof` precedes it. */
const PREDICATE = /(?:^|[\s(!])\$\s*(?:[.[<>=!?%*/+&,-]|instanceof\b|in\b)|typeof \$|\w\(\$\)/;
const FIELD = /\$\??\.([\p{ID_Continue}$]+)|\$\[(['"])(.*?)\2\]/gu;
const SAMPLED_SIBLINGS = 20;
const SAMPLED_LEVELS = 3;

export function isPredicate(text: string): boolean {
  return PREDICATE.test(text);
}

function fieldsNamedIn(source: string): string[] {
  return Array.from(source.matchAll(FIELD), (match) => match[1] ?? match[3]!);
}

function hasAny(node: Node, fields: readonly string[]): boolean {
  return fields.some((field) => field in Object(lazyValueOf(node)));
}

function someChildHasAny(parent: Row, fields: readonly string[]): boolean {
  const length = Math.min(parent.count, SAMPLED_SIBLINGS);
  return Array.from({ length }, (_, index) => parent.nodeAt(index)).some((node) =>
    hasAny(node, fields),
  );
}

function someDescendantHasAny(row: Row, fields: readonly string[], levels: number): boolean {
  if (levels === 0) return false;
  const children = Array.from({ length: Math.min(row.count, SAMPLED_SIBLINGS) }, (_, index) =>
    row.peek(index),
  );
  return children.some(
    (child) =>
      (child.node.children && hasAny(child.node, fields)) ||
      someDescendantHasAny(child, fields, levels - 1),
  );
}

/** False if the fields that it names are not the records' own, but those of something inside them. */
export function asksOfRecords(source: string, list: Row): boolean {
  const fields = fieldsNamedIn(source);
  return someChildHasAny(list, fields) || !someDescendantHasAny(list, fields, SAMPLED_LEVELS);
}

/**
 * `$.age != 41` is true of all that has no age, such as the list that holds the records. So a row
 * without any of the fields named counts only as a record among others that have one.
 */
function relevanceTest(source: string): (row: Row) => boolean {
  const fields = fieldsNamedIn(source);
  const holdsRecords = new WeakMap<Row, boolean>();

  return ({ node, parent }) => {
    if (fields.length === 0 || hasAny(node, fields)) return true;
    if (node.kind !== 'object' || !parent) return false;
    if (!holdsRecords.has(parent)) holdsRecords.set(parent, someChildHasAny(parent, fields));
    return holdsRecords.get(parent)!;
  };
}

/**
 * `$.user.age` throws for most rows, which only means that they do not match. A misspelt name or
 * method is another matter: the first error is reported if no row that has the fields gave an answer.
 */
export function predicateFilter(text: string, scope: Scope): RowFilter {
  const predicate = compileFunction(text, scope);
  const isRelevant = relevanceTest(text);
  let failure: { thrown: unknown } | undefined;
  let wasAnswered = false;

  function passes(row: Row): boolean {
    try {
      const answer = predicate(lazyValueOf(row.node));
      wasAnswered ||= isRelevant(row);
      return Boolean(answer) && isRelevant(row);
    } catch (thrown) {
      if (valueNode(thrown).type === 'ReferenceError') throw thrown;
      if (!failure && !wasAnswered && isRelevant(row)) failure = { thrown };
      return false;
    }
  }

  return {
    text,
    runsUserCode: true,
    seekerOf: () => undefined,
    *test(rows) {
      for (const row of rows) if (passes(row)) yield row;
    },
    explainNoMatch() {
      if (failure && !wasAnswered) throw failure.thrown;
    },
  };
}
