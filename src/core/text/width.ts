import { eastAsianWidth } from 'get-east-asian-width';

// Latin, Greek, Cyrillic, and the arrows, boxes and shapes that the viewer draws with: one cell
// each, and never part of a longer cluster. Most lines hold nothing else and skip segmentation.
const NOT_NARROW =
  /[^\x20-\x7e\xa0-\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u2030-\u205e\u2190-\u22ff\u2500-\u25fc]/;

let segmenter: Intl.Segmenter | undefined;

export function isNarrow(text: string): boolean {
  return !NOT_NARROW.test(text);
}

/** Splits text into what the user sees as characters. */
export function graphemes(text: string): string[] {
  if (isNarrow(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  const clusters: string[] = [];
  // Segmenting takes quadratic time on long text, so it goes piece by piece.
  let carried = '';
  for (let start = 0; start < text.length;) {
    const end = start + ((text.codePointAt(start + 255) ?? 0) > 0xffff ? 257 : 256);
    for (const { segment } of segmenter.segment(carried + text.slice(start, end))) {
      clusters.push(segment);
    }
    start = end;
    carried = start < text.length ? clusters.pop()! : '';
  }
  return clusters;
}

export function graphemeWidth(cluster: string): number {
  if (isNarrow(cluster)) return cluster.length;
  if (/^\p{Emoji_Presentation}|^\p{Emoji}(?:\ufe0f|\p{Emoji_Modifier})/u.test(cluster)) return 2;
  let width = 0;
  for (const character of cluster) {
    // Hangul vowels and final consonants join the syllable before them.
    if (/[\p{Mn}\p{Me}\p{Cf}\p{Cc}\u1160-\u11ff]/u.test(character)) continue;
    width += eastAsianWidth(character.codePointAt(0)!);
  }
  return width;
}

/** The cells that plain text fills. */
export function textWidth(text: string): number {
  if (isNarrow(text)) return text.length;
  let width = 0;
  for (const cluster of graphemes(text)) width += graphemeWidth(cluster);
  return width;
}

/** The cells from `start` up to `end`. Half a wide character becomes a space. */
export function sliceCells(text: string, start: number, end: number): string {
  if (isNarrow(text)) return text.slice(start, end);
  let slice = '';
  let column = 0;
  for (const cluster of graphemes(text)) {
    const next = column + graphemeWidth(cluster);
    if (column >= start && next <= end) slice += cluster;
    else if (next > start && column < end) slice += ' ';
    if (next > end) break;
    column = next;
  }
  return slice;
}

/** Cuts plain text to `width` cells, with a mark if something is missing. */
export function fitText(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  return width < 1 ? '' : `${sliceCells(text, 0, width - 1)}…`;
}

/** Breaks plain text into at most `limit` lines, at spaces where it can. The last may be cut. */
export function wrapWords(text: string, width: number, limit: number): string[] {
  const lines: string[] = [];
  let rest = text;
  while (lines.length < limit - 1 && textWidth(rest) > width) {
    // A wide character at the edge is sliced to a space, which the text lacks.
    const fitting = sliceCells(rest, 0, width).trimEnd();
    const space = rest.lastIndexOf(' ', fitting.length);
    const end = space > fitting.length / 2 ? space : fitting.length;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return [...lines, fitText(rest, width)];
}

export function padText(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - textWidth(text)));
}
