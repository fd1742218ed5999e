import { library } from '../runtime/libraries.js';
import { quote } from './escape.js';

/** A misspelling differs from the name that was meant in at most this share of its letters. */
const MAX_CHANGED_SHARE = 0.5;
/** A shorter text is a part of too many names. */
const MIN_PART_LENGTH = 3;

/** The name that is one letter away; else one that contains `name`; else a near spelling. */
function likelyMeant(name: string, known: readonly string[]): string | undefined {
  const { closest, distance } = library('fastest-levenshtein');
  const nearest: string | undefined = closest(name, known);
  if (nearest === undefined) return undefined;
  const changes = distance(name, nearest);
  const mayBePart = changes > 1 && name.length >= MIN_PART_LENGTH;
  const longer = mayBePart ? known.find((each) => each.includes(name)) : undefined;
  const allowed = Math.ceil(Math.max(name.length, nearest.length) * MAX_CHANGED_SHARE);
  return longer ?? (changes <= allowed ? nearest : undefined);
}

/** All options start with dashes, which must not count as a likeness. */
const comparable = (name: string) => name.toLowerCase().replace(/^-+/, '');

/** `unknown setting "indnet" (did you mean "indent"?)` */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const candidates = known.map(comparable);
  const meant = likelyMeant(comparable(name), candidates);
  const hint = meant ? ` (did you mean ${quote(known[candidates.indexOf(meant)]!)}?)` : '';
  return `unknown ${what} ${quote(name)}${hint}`;
}
