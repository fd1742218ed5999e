import type { Needle } from '#core/tree/node.js';

/** Folds case through upper case, so that the final sigma and the long s match too. */
const folded = (text: string) => text.toUpperCase().toLowerCase().replaceAll('\u03c2', '\u03c3');

/** Whether a text that is shown, but is not in the file, holds the needle. */
export function holdsNeedle(shown: string, { texts, ignoreCase }: Needle): boolean {
  if (!ignoreCase) return texts.some((text) => shown.includes(text));
  const foldedShown = folded(shown);
  return texts.some((text) => foldedShown.includes(folded(text)));
}
