import { library } from '../runtime/libraries.js';
import { quote } from './escape.js';

/** A name is suggested only if changing at most this share of its letters gives it. */
const MAX_CHANGED_SHARE = 0.5;
const MIN_PART_LENGTH = 3;

/** A near spelling, or else a longer name that has this one in it. */
function likelyMeant(name: string, known: readonly string[]): string | undefined {
  const { closest, distance } = library('fastest-levenshtein');
  const nearest: string | undefined = closest(name, known);
  if (nearest === undefined) return undefined;
  const allowed = Math.ceil(Math.max(name.length, nearest.length) * MAX_CHANGED_SHARE);
  if (distance(name, nearest) <= allowed) return nearest;
  return name.length < MIN_PART_LENGTH ? undefined : known.find((each) => each.includes(name));
}

/** `unknown setting "indnet" (did you mean "indent"?)` */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const lowered = known.map((each) => each.toLowerCase());
  const meant = likelyMeant(name.toLowerCase(), lowered);
  const hint = meant ? ` (did you mean ${quote(known[lowered.indexOf(meant)]!)}?)` : '';
  return `unknown ${what} ${quote(name)}${hint}`;
}
