// Turns the text that a match must have on the screen into text that it must have in the data.
import type { Needle } from '../tree/node.js';
import { longest } from './required-texts.js';

/** The screen's quotes and colons, which the data may write differently or not have. */
const PUNCTUATION = /"|(?<=^|"):|:(?= |$)/;
const KEY_THEN_VALUE = /": ?|: /;
const MIN_VALUE_LENGTH = 2;
const COLOR_CODE_START = '\x1b[';

/** In `status: 200` the value is taken, since the key is likely to be in every record. */
function withoutPunctuation(text: string): string {
  const pieces = text.split(PUNCTUATION).map((piece) => piece.trim());
  const last = pieces.findLast((piece) => piece !== '') ?? '';
  const endsInValue = KEY_THEN_VALUE.test(text) && last.length >= MIN_VALUE_LENGTH;
  return endsInValue ? last : longest(pieces);
}

/** The longest part with at most one decomposable character, both composed and decomposed. */
function unicodeVariants(text: string): string[] {
  if (text.normalize('NFD') === text) return [text];
  const characters = [...text];
  const variable = characters.flatMap((each, index) =>
    each.normalize('NFD') === each ? [] : index,
  );
  const parts = variable.map((_, nth) =>
    characters.slice((variable[nth - 1] ?? -1) + 1, variable[nth + 1]).join(''),
  );
  const part = longest(parts);
  return [part, part.normalize('NFD')];
}

interface NeedleOptions {
  readonly ignoreCase: boolean;
  /** Whether a match may include a row's quotes and the colon after its key. */
  readonly readsPunctuation: boolean;
}

/** Every match contains one of `required`. Returns `undefined` if they rule nothing out. */
export function needleFor(required: readonly string[], options: NeedleOptions): Needle | undefined {
  const inData = options.readsPunctuation ? required.map(withoutPunctuation) : required;
  const texts = inData.flatMap(unicodeVariants);
  if (texts.includes('')) return undefined;
  return { texts, ignoreCase: options.ignoreCase };
}

/** Colour codes may occur inside a match, so text that has them is never skipped. */
export function orColorCodes({ texts, ignoreCase }: Needle): Needle {
  return { texts: [...texts, COLOR_CODE_START], ignoreCase };
}
