// Which list the query flags apply to, in the viewer and on stdout alike.
import { InputError } from '#core/errors.js';
import type { Node } from '#core/tree/node.js';
import { displayPath } from '#core/tree/path.js';
import { shellWord } from './command-line.js';
import { firstItems, isList, isRecord, MIN_NAMED_RECORDS, isCollection } from '../lists.js';
import { asData } from '#core/tree/nodes.js';

const MAX_SEARCHED_KEYS = 100;

function holdsRecords(node: Node): boolean {
  if (node.kind === 'array') return firstItems(node, 1).some(isRecord);
  return (node.children?.count ?? 0) >= MIN_NAMED_RECORDS && isList(node);
}

/** A list of records among the node's children, which the user may have meant. */
const listInside = (node: Node) => firstItems(node, MAX_SEARCHED_KEYS).find(holdsRecords);

/** JSON Lines with a single line read as one object. At the root, that is a list of one record. */
export function isSingleRecord(root: Node): boolean {
  return root.kind === 'object' && !isList(root) && !listInside(root);
}

/** `try --at .log.entries`, if a list of records lies one or two levels inside the node. */
export function innerListHint(node: Node, isRoot = true): string | undefined {
  const child = listInside(node) ?? firstItems(node, MAX_SEARCHED_KEYS).find(listInside);
  if (!child) return undefined;
  const keys = holdsRecords(child) ? [child.key] : [child.key, listInside(child)!.key];
  const path = shellWord(displayPath(keys).slice(1));
  return isRoot ? `try --at ${path}` : `try adding ${path} to its path`;
}

export function requireList(node: Node, isRoot: boolean): void {
  if (isList(node) || isCollection(asData(node)) || (isRoot && isSingleRecord(node))) return;
  const problem = `the query options need a list of records, not this ${node.type}`;
  const hint = innerListHint(node, isRoot);
  throw new InputError(hint ? `${problem}: ${hint}` : problem);
}
