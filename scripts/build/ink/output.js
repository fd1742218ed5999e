// Replaces Ink's output.js, which composes a frame cell by cell. This joins whole pieces of text,
// which is right as long as nothing overlaps or is clipped: scry cuts its lines before Ink sees them.
import { paintedWidth } from '../../../src/core/text/painted.js';

export default class Output {
  constructor({ height }) {
    this.rows = Array.from({ length: height }, () => []);
  }

  write(x, y, text, { transformers }) {
    for (const [index, line] of text.split('\n').entries()) {
      const transformed = transformers.reduce((result, change) => change(result, index), line);
      this.rows[y + index]?.push({ x, text: transformed });
    }
  }

  clip() {
    throw new Error("scry's compositor does not support overflow: hidden");
  }

  unclip() {}

  get() {
    return { output: this.rows.map(joinPieces).join('\n'), height: this.rows.length };
  }
}

function joinPieces(pieces) {
  if (pieces.length === 1 && pieces[0].x === 0) return pieces[0].text.trimEnd();
  let line = '';
  for (const { x, text } of pieces.sort((a, b) => a.x - b.x)) {
    line += ' '.repeat(Math.max(0, x - paintedWidth(line))) + text;
  }
  return line.trimEnd();
}
