// Replaces Ink's measure-text.js, whose cache keeps every line that was ever drawn.
import { paintedWidth } from '../../../src/core/text/painted.js';

export default function measureText(text) {
  const lines = text === '' ? [] : text.split('\n');
  return { width: Math.max(0, ...lines.map(paintedWidth)), height: lines.length };
}
