// Replaces string-width, which segments every line that is not ASCII into graphemes.
import { textWidth } from '../../../src/text/width.ts';

export default function stringWidth(text) {
  return textWidth(text.replace(/\x1b\[[\d;]*m/g, ''));
}
