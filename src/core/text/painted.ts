// *Painted* text is text with its colour sequences in it.
import { textWidth } from './width.js';

/** The last check before the terminal: removes control characters but colours and line breaks. */
export function onlyColours(text: string): string {
  return text.replace(/\x1b(?!\[[\d;]*m)|[\x00-\x09\x0b-\x1a\x1c-\x1f\x7f-\x9f]/g, '');
}

export function paintedWidth(text: string): number {
  return textWidth(text.replace(/\x1b\[[\d;]*m/g, ''));
}
