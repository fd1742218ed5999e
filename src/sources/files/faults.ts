import { escapeText } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { textWidth } from '#core/text/width.js';
import type { Node } from '#core/tree/node.js';
import { faultNode, labelKey } from '#core/tree/nodes.js';

/** How many characters of the damaged line are shown on each side of the damage. */
export const EXCERPT_REACH = 36;

export interface Place {
  readonly line: number;
  readonly column: number;
  /** The line's text on each side: more than `EXCERPT_REACH` characters, or all there is. */
  readonly before: string;
  readonly after: string;
}

/** A hint about curly quotes and no-break spaces, which come with pasted text. */
function lookAlikeHint(before: string, after: string): string {
  if (/^[\u201c\u201d\u2018\u2019]/.test(after)) {
    return ' (that is a curly quote, not a straight one)';
  }
  const hasNoBreakSpace = after.startsWith('\xa0') || /(?:^|:) *\xa0/.test(before + after);
  return hasNoBreakSpace ? ' (the line has a no-break space, U+00A0, for a plain one)' : '';
}

/** The cause, line and column, and below them an excerpt with a caret. */
export function describeFault(cause: string, { line, column, before, after }: Place): string {
  const left = [...before];
  const right = [...after.replace(/\r?\n.*/s, '')];
  const lead = (left.length > EXCERPT_REACH ? '…' : '') + left.slice(-EXCERPT_REACH).join('');
  const rest = right.slice(0, EXCERPT_REACH).join('') + (right.length > EXCERPT_REACH ? '…' : '');
  return [
    `${escapeText(cause)} at line ${line}, column ${column}${lookAlikeHint(lead, rest)}`,
    `  ${escapeText(lead)}${escapeText(rest)}`,
    `  ${' '.repeat(textWidth(escapeText(lead)))}^`,
  ].join('\n');
}

/** The number of the line that holds this offset, counted from 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function describeFaultInText(cause: string, text: string, offset: number): string {
  const lineStart = text.slice(0, offset).lastIndexOf('\n') + 1;
  const reach = 4 * EXCERPT_REACH;
  return describeFault(cause, {
    line: lineAt(text, offset),
    column: offset - lineStart + 1,
    before: text.slice(Math.max(lineStart, offset - reach), offset),
    after: text.slice(offset, offset + reach),
  });
}

/** The offset of a line and column, both counted from 1. */
export function offsetInText(text: string, line: number, column: number): number {
  let lineStart = 0;
  for (let passed = 1; passed < line; passed++) lineStart = text.indexOf('\n', lineStart) + 1;
  return Math.min(text.length, lineStart + Math.max(0, column - 1));
}

export function tooDeep(limit: number): string {
  return `nested deeper than the limit of ${groupDigits(limit)} levels`;
}

/** The error row that is shown at the place of the damage. */
export function errorRowNode(fault: string): Node {
  return faultNode(labelKey('error'), fault.split('\n', 1)[0]!);
}

/** Whether nothing could be read before the damage. */
export function holdsOnlyError({ children }: Node): boolean {
  return children?.count === 1 && children.at(0).kind === 'fault';
}
