// Styled text. A *span* is text in one style, a *line* is a list of spans, a *tone* is a style's
// name in the theme, and a *cell* is one column of the terminal.
import { styled, type Palette, type Tone } from './theme.js';
import { graphemes, graphemeWidth, isNarrow, sliceCells, textWidth } from './width.js';

/** Text that is safe for the terminal, with its style. */
export interface Span {
  readonly text: string;
  readonly tone?: Tone;
  /** SGR parameters from a lens. */
  readonly sgr?: string;
}

export type Line = readonly Span[];

export type Range = readonly [start: number, end: number];

export function span(text: string, tone?: Tone): Span {
  return { text, tone };
}

export function plainText(line: Line): string {
  return line.map(({ text }) => text).join('');
}

export function lineWidth(line: Line): number {
  return line.reduce((width, { text }) => width + textWidth(text), 0);
}

/** The cells from `start` up to `end`. */
function sliceLine(line: Line, start: number, end: number): Span[] {
  const slice: Span[] = [];
  if (start >= end) return slice;
  let column = 0;
  for (const part of line) {
    if (column >= end) break;
    const width = textWidth(part.text);
    if (column >= start && column + width <= end) slice.push(part);
    else if (column + width > start) {
      slice.push({
        ...part,
        text: sliceCells(part.text, Math.max(0, start - column), end - column),
      });
    }
    column += width;
  }
  return slice;
}

const CUT_MARK = span('…', 'muted');

/** The part of the line that a window of `width` cells shows from `pan` on, with a mark if cut. */
export function fitLine(line: Line, width: number, pan = 0): Line {
  if (width < 1) return [];
  if (lineWidth(line) > pan + width) {
    const kept = sliceLine(line, pan, pan + width - 1);
    return kept.at(-1)?.text.endsWith(CUT_MARK.text) ? kept : [...kept, CUT_MARK];
  }
  return pan === 0 ? line : sliceLine(line, pan, pan + width);
}

/** Like `fitLine`, but keeps the end. */
export function fitLineEnd(line: Line, width: number): Line {
  const whole = lineWidth(line);
  if (whole <= width) return line;
  return width < 1 ? [] : [CUT_MARK, ...sliceLine(line, whole - width + 1, whole)];
}

export function padLine(line: Line, width: number): Line {
  const missing = width - lineWidth(line);
  return missing > 0 ? [...line, span(' '.repeat(missing))] : line;
}

/** Breaks a line into at most `limit` lines of `width` cells, all but the first indented. */
export function wrapLine(line: Line, width: number, indent: number, limit: number): Line[] {
  const margin = indent * 2 < width ? indent : 0;
  const lines: Span[][] = [[]];
  let column = 0;
  for (const part of line) {
    const isPlain = isNarrow(part.text);
    let text = '';
    for (const cluster of graphemes(part.text)) {
      const cells = isPlain ? 1 : graphemeWidth(cluster);
      if (column + cells > width && column > margin) {
        lines.at(-1)!.push({ ...part, text });
        if (lines.length >= limit) return lines;
        lines.push([span(' '.repeat(margin))]);
        text = '';
        column = margin;
      }
      text += cluster;
      column += cells;
    }
    lines.at(-1)!.push({ ...part, text });
  }
  return lines;
}

/** The whole line in one tone, but for its search matches. */
export function withTone(line: Line, tone: Tone): Line {
  return line.map((part) => (part.tone === 'match' ? part : span(part.text, tone)));
}

/** Gives another tone to ranges of the line's plain text. They must be in order. */
export function highlight(line: Line, ranges: readonly Range[], tone: Tone): Line {
  if (ranges.length === 0) return line;
  const result: Span[] = [];
  let offset = 0;
  for (const part of line) {
    let done = 0;
    for (const [start, end] of ranges) {
      const from = Math.max(start - offset, done);
      const to = Math.min(end - offset, part.text.length);
      if (from >= to) continue;
      result.push(
        { ...part, text: part.text.slice(done, from) },
        span(part.text.slice(from, to), tone),
      );
      done = to;
    }
    result.push({ ...part, text: part.text.slice(done) });
    offset += part.text.length;
  }
  return result;
}

/** The line as text with escape sequences. */
export function paintLine(line: Line, palette: Palette): string {
  let painted = '';
  for (const { text, tone, sgr } of line) {
    painted += styled(text, tone ? palette[tone] : (sgr ?? ''));
  }
  return painted;
}
