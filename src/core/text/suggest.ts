import { library } from '../runtime/libraries.js';
import { quote } from './escape.js';

/** `unknown setting "indnet" (did you mean "indent"?)` */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const { closest } = library('fastest-levenshtein');
  const lowered = known.map((each) => each.toLowerCase());
  const nearest = known[lowered.indexOf(closest(name.toLowerCase(), lowered))];
  return `unknown ${what} ${quote(name)}${nearest ? ` (did you mean ${quote(nearest)}?)` : ''}`;
}
