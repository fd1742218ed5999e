// The stack trace that is drawn below a log's record in a filtered tree or table.
import { escapeText } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { span, type Line } from '#core/text/spans.js';
import type { Row } from '#core/tree/row.js';

/** A longer trace loses its middle, since Python names the error last. */
const MAX_LINES = 12;
const LAST_LINES = 3;

export function continuationLines({ node }: Row): Line[] {
  const texts = (node.continuation?.() ?? []).map(({ text }) => text.replaceAll('\t', '    '));
  const cutCount = texts.length - MAX_LINES + 1;
  if (texts.length > MAX_LINES) {
    const notice = `… ${groupDigits(cutCount)} more lines: clear the filter to see them`;
    texts.splice(MAX_LINES - LAST_LINES - 1, cutCount, notice);
  }
  return texts.map((text) => [span(escapeText(text), 'muted')]);
}
