// Sizes as text and as bars. A kilobyte is 1000 bytes, as in DevTools.
import { span, type Span } from '#core/text/spans.js';
import type { Key } from '#core/tree/node.js';

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];
const BAR_CELLS = 8;
const EIGHTHS = ' ▏▎▍▌▋▊▉';
const SIZE_WIDTH = 6;

export function sizeText(bytes: number): string {
  let [amount, unit] = [Math.abs(bytes), 0];
  for (; amount >= 999.5 && unit < UNITS.length - 1; unit++) amount /= 1000;
  const digits = unit > 0 && amount < 9.95 ? 1 : 0;
  return `${bytes < 0 ? '-' : ''}${amount.toFixed(digits)} ${UNITS[unit]}`;
}

export const changeText = (bytes: number): string => (bytes > 0 ? '+' : '') + sizeText(bytes);

export function shareText(part: number, whole: number): string {
  return `${Math.round((100 * part) / Math.max(1, whole))}%`;
}

/** What lines up the bars of rows whose keys have one digit and two. */
export function keyPadding(key: Key): Span {
  return span(key.kind === 'index' && key.index < 10 ? ' ' : '');
}

/** A bar for `part` of `whole`, and then its size, in a fixed width. */
export function barSpans(part: number, whole: number, text = sizeText(part)): Span[] {
  const eighths = Math.round(Math.min(1, Math.abs(part) / Math.max(1, whole)) * BAR_CELLS * 8);
  const bar = '█'.repeat(eighths >> 3) + EIGHTHS[eighths % 8]!.trim();
  return [
    span(bar.padEnd(BAR_CELLS), part < 0 ? 'removed' : 'accent'),
    span(` ${text.padStart(SIZE_WIDTH)}  `, 'number'),
  ];
}
