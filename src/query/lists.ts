// What counts as a list, for the keys and for the flags alike.
import type { Node } from '#core/tree/node.js';
import { isItem } from './fields.js';
import { asData } from '#core/tree/nodes.js';

const SAMPLED_VALUES = 50;
const MIN_KEYED_RECORDS = 2;
/** Fewer lists under their names may well be the fields of one record. */
const MIN_KEYED_TUPLES = 10;

export function isCollection({ kind, children }: Node): boolean {
  return children !== undefined && (kind === 'array' || kind === 'set' || kind === 'map');
}

/** A record written as a list, which starts with its name, as a package does in bun.lock. */
function isTuple({ kind, children }: Node): boolean {
  return kind === 'array' && !!children?.count && children.at(0).children === undefined;
}

/** An object whose values are all records, as the packages of a lock file are. */
function holdsKeyedRecords({ kind, children }: Node): boolean {
  if (kind !== 'object' || !children) return false;
  const length = Math.min(children.count, SAMPLED_VALUES);
  const values = Array.from(
    { length },
    (_, index) => children.glance?.(index) ?? children.at(index),
  );
  const items = values.filter(isItem);
  if (items.length >= MIN_KEYED_TUPLES && items.every(isTuple)) return true;
  return items.length >= MIN_KEYED_RECORDS && items.every((each) => asData(each).kind === 'object');
}

export function isQueryable(node: Node): boolean {
  return isCollection(node) || holdsKeyedRecords(node);
}
