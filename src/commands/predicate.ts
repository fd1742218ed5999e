// A filter that is JavaScript, such as `$.age > 30`.
import type { Node } from '../tree/node.js';
import { lazyValueOf } from '../tree/nodes.js';
import type { Row } from '../tree/row.js';
import type { RowTest } from '../tree/search.js';
import { compileFunction, type Scope } from '../values/expression.js';

/** In a pattern, `$` ends the text. In a predicate something follows it, or `typeof` precedes it. */
const PREDICATE = /(?:^|[\s(!])\$\s*(?:[.[<>=!?%*/+&,-]|instanceof\b|in\b)|typeof \$|\w\(\$\)/;
const FIELD = /\$\??\.([\p{ID_Continue}$]+)|\$\[(['"])(.*?)\2\]/gu;
const SAMPLED_SIBLINGS = 20;

export function isPredicate(text: string): boolean {
  return PREDICATE.test(text);
}

/**
 * `$.age != 41` is true of all that has no age, such as the list that holds the records. So a row
 * without any of the fields named counts only as a record among others that have one.
 */
function relevanceTest(source: string): (row: Row) => boolean {
  const fields = Array.from(source.matchAll(FIELD), (match) => match[1] ?? match[3]!);
  const hasField = (node: Node) => fields.some((field) => field in Object(lazyValueOf(node)));
  const holdsRecords = new WeakMap<Row, boolean>();

  return ({ node, parent }) => {
    if (fields.length === 0 || hasField(node)) return true;
    if (node.kind !== 'object' || !parent) return false;
    if (!holdsRecords.has(parent)) {
      const length = Math.min(parent.count, SAMPLED_SIBLINGS);
      const siblings = Array.from({ length }, (_, index) => parent.nodeAt(index));
      holdsRecords.set(parent, siblings.some(hasField));
    }
    return holdsRecords.get(parent)!;
  };
}

export function predicateTest(source: string, scope: Scope): RowTest {
  const predicate = compileFunction(source, scope);
  const isRelevant = relevanceTest(source);
  return function* (rows) {
    for (const row of rows) {
      try {
        if (!predicate(lazyValueOf(row.node)) || !isRelevant(row)) continue;
      } catch {
        // `$.user.age` has no answer for most rows.
        continue;
      }
      yield row;
    }
  };
}
