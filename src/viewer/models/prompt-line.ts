// A prompt on its one line: which part of a long text is in sight, and where the caret is.
import { fitLine, fitLineEnd, lineWidth, span, type Line, type Span } from '#core/text/spans.js';
import { escapeText } from '#core/text/escape.js';
import { textWidth } from '#core/text/width.js';
import type { Position } from '#terminal/device-events.js';
import type { PromptModel, Screen } from './models.js';

/** As `\n` and `\t`, these could not be told from a typed backslash and letter. */
const MARKS: Readonly<Record<string, string>> = { '\n': '↵', '\t': '⇥' };
const MARK = /([\u21b5\u21e5])/;

/** Where the terminal's cursor inverts its cell, it would cancel an inverse caret. */
const UNDERLINE = '4';

/** Typed text as a prompt shows it. */
export function promptText(text: string): string {
  return escapeText(text.replace(/[\n\t]/g, (character) => MARKS[character]!));
}

function withMarks(text: string): Span[] {
  return text.split(MARK).map((part) => span(part, MARK.test(part) ? 'accent' : undefined));
}

/** A longer line loses its start, so that the caret and a little after it stay in sight. */
export function promptLine(prompt: PromptModel, width: number): { line: Line; column: number } {
  const { label, before, caret, after, hint } = prompt;
  const rest = hint === undefined ? withMarks(after) : [span(hint, 'muted')];
  const room = Math.max(1, width - Math.min(lineWidth(rest), Math.floor(width / 4)));
  const start = [span(label, 'accent'), ...withMarks(before), { text: caret, sgr: UNDERLINE }];
  const throughCaret = fitLineEnd(start, room);
  const column = Math.max(0, lineWidth(throughCaret) - textWidth(caret));
  return { line: fitLine([...throughCaret, ...rest], width), column };
}

export function caretOf({ footer, size }: Screen): Position | undefined {
  if (footer?.kind !== 'prompt') return undefined;
  return { column: promptLine(footer, size.columns).column, row: size.rows - 1 };
}
