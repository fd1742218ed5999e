// Showing where a search matches in a row.
import { escapeString, head } from '#core/text/escape.js';
import { highlight, span, type Line, type Span } from '#core/text/spans.js';
import type { Node } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import { punctuatedTexts } from '#core/search/search.js';

/** How far into a text that comes in pieces a match is looked for while drawing. */
const MAX_SCANNED_LENGTH = 1 << 24;
/** The characters shown ahead of a match that lies deep in a string. */
const LEAD_IN = 16;

/** Each span is matched on its own, a string without its quotes, as the search sees it. */
export function withMatches(line: Line, pattern: Pattern): Line {
  const quoteWidth = ({ tone }: Span) => (tone === 'string' ? 1 : 0);
  const texts = line.map((part) => (quoteWidth(part) ? part.text.slice(1, -1) : part.text));
  return pattern.rangesIn(texts).flatMap((ranges, index) => {
    const part = line[index]!;
    const shift = quoteWidth(part);
    const isPunctuation = part.tone === 'muted' && !/^[\w"]/.test(part.text);
    if (isPunctuation) return part;
    return highlight(
      [part],
      ranges.map(([start, end]) => [start + shift, end + shift]),
      'match',
    );
  });
}

/** Whether the match includes the row's quotes or colon, so that no one span has the match. */
export function matchesAcrossSpans(node: Node, pattern: Pattern): boolean {
  if (!pattern.readsPunctuation) return false;
  const [inOwnText, ...inRow] = pattern.rangesIn([
    node.text(MAX_SCANNED_LENGTH),
    ...punctuatedTexts(node),
  ]);
  return inOwnText!.length === 0 && inRow.some((ranges) => ranges.length > 0);
}

/**
 * A string that has a match, in about `room` characters: from its start if the first match is then
 * in sight, and else from just before the match.
 */
export function stringAroundMatch(node: Node, pattern: Pattern, room: number): Span | undefined {
  const text = node.text(MAX_SCANNED_LENGTH);
  const [match] = pattern.rangesIn([text])[0]!;
  if (!match) return undefined;
  const [start, end] = match;
  const isInSight = end <= room && escapeString(text.slice(0, end)).length <= room;
  const from = isInSight
    ? 0
    : head(text, Math.max(0, start - Math.min(LEAD_IN, Math.floor(room / 3)))).length;
  const shown = head(text.slice(from, from + room + 2), room);
  const ending = from + shown.length < text.length ? '…' : '"';
  return span(`${from > 0 ? '…' : '"'}${escapeString(shown)}${ending}`, 'string');
}
