import { span, type Span } from '#core/text/spans.js';
import type { Key } from '#core/tree/node.js';
import { formatBytes } from '#core/text/numbers.js';

const BAR_CELLS = 8;
const EIGHTHS = ' ▏▎▍▌▋▊▉';
const SIZE_WIDTH = 6;

export const changeText = (bytes: number): string => (bytes > 0 ? '+' : '') + formatBytes(bytes);

export function shareText(part: number, whole: number): string {
  return `${Math.round((100 * part) / Math.max(1, whole))}%`;
}

/** Pads one-digit indexes, so that their bars line up with those of two-digit ones. */
export function keyPadding(key: Key): Span {
  return span(key.kind === 'index' && key.index < 10 ? ' ' : '');
}

/** A bar for `part` of `whole`, and then its size, in a fixed width. */
export function barSpans(part: number, whole: number, text = formatBytes(part)): Span[] {
  const eighths = Math.round(Math.min(1, Math.abs(part) / Math.max(1, whole)) * BAR_CELLS * 8);
  const bar = '█'.repeat(eighths >> 3) + EIGHTHS[eighths % 8]!.trim();
  return [
    span(bar.padEnd(BAR_CELLS), part < 0 ? 'removed' : 'accent'),
    span(` ${text.padStart(SIZE_WIDTH)}  `, 'number'),
  ];
}
