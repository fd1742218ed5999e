import {
  escapeText,
  graphemes,
  graphemeWidth,
  PIECE_LENGTH,
  textPieces,
  textWidth,
  type Lens,
} from '#lens/kit.js';

const TAB_STOP = 4;

function printable(text: string): string {
  let line = '';
  let column = 0;
  for (const [index, part] of text.split('\t').map(escapeText).entries()) {
    const gap = index === 0 ? 0 : TAB_STOP - (column % TAB_STOP);
    line += ' '.repeat(gap) + part;
    column += gap + textWidth(part);
  }
  return line;
}

/** Breaks after a space where there is one. The lines, joined, are the text again. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let start = 0;
  let end = 0;
  let afterSpace = 0;
  let column = 0;
  for (const cluster of graphemes(text)) {
    const cells = graphemeWidth(cluster);
    // One space may hang over the edge, since it is not shown there.
    const limit = cluster === ' ' ? width + 1 : width;
    while (column + cells > limit && end > start) {
      const cut = afterSpace > start ? afterSpace : end;
      lines.push(text.slice(start, cut));
      start = cut;
      column = textWidth(text.slice(start, end));
    }
    end += cluster.length;
    column += cells;
    if (cluster === ' ') afterSpace = end;
  }
  return [...lines, text.slice(start)];
}

export const textLens: Lens = {
  name: 'Text',
  lazy: true,
  when: (_value, { node }) =>
    node.kind === 'string' || (node.kind === 'bytes' && node.text(1) !== ''),
  *render(_value, { node, width }) {
    const room = Math.max(2, Math.min(width, PIECE_LENGTH));
    const trimmed = (lines: string[]) => lines.map((line) => line.replace(/ $/, ''));
    // The last line of a piece may go on in the next.
    let open = '';
    for (const piece of textPieces(node)) {
      const paragraphs = (open + piece).split(/\r?\n/);
      const last = paragraphs.pop()!;
      for (const paragraph of paragraphs) yield* trimmed(wrap(printable(paragraph), room));
      const half = last.endsWith('\r') ? '\r' : '';
      const lines = wrap(printable(half ? last.slice(0, -1) : last), room);
      open = lines.pop()! + half;
      yield* trimmed(lines);
      yield;
    }
    if (open !== '') yield* trimmed(wrap(printable(open), room));
  },
};
