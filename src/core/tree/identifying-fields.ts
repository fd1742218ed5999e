// The fields that tell one record of a list from another, for the list's preview.
import type { Kind, Node } from './node.js';
import { asData, glanceAt } from './nodes.js';

/** Also with a leading `_` or `#`, and in any case. */
const IDENTIFYING_NAME = /^[_#]?(?:id|name|type|kind|title|tag)$/i;
const SHORT_KINDS = new Set<Kind>(['string', 'number', 'bigint', 'boolean', 'date']);
const MAX_FIELDS = 2;
/** A record may have any number of fields, and a file's are costly to reach. */
const MAX_EXAMINED_FIELDS = 24;

function nameOf({ key }: Node): string | undefined {
  return key.kind === 'property' || key.kind === 'private' ? key.name : undefined;
}

/** The fields with such names as `id` and `name`, or else the first that is short. No getter runs. */
export function identifyingFields({ previewed, children }: Node): Node[] {
  const rows = previewed ?? children;
  const named: Node[] = [];
  let first: Node | undefined;
  const count = Math.min(rows?.count ?? 0, MAX_EXAMINED_FIELDS);
  for (let index = 0; index < count && named.length < MAX_FIELDS; index++) {
    const field = glanceAt(rows!, index);
    const name = nameOf(field);
    // A live object is read when its kind is asked for, which is worth it only for a likely field.
    const isLikely =
      name !== undefined && (IDENTIFYING_NAME.test(name) || (!first && !field.identity));
    if (!isLikely || !isShort(field)) continue;
    first ??= field;
    if (IDENTIFYING_NAME.test(name)) named.push(field);
  }
  return named.length > 0 ? named : [first].filter((field) => field !== undefined);
}

/** A value object, such as an ObjectId, counts by its data. */
function isShort(field: Node): boolean {
  return SHORT_KINDS.has(asData(field).kind);
}
