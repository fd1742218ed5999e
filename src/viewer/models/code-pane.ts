// The code around a stopped program's current line, and below it what the program has printed.
import { escapeText, head, escapeCode } from '#core/text/escape.js';
import { fitLine, span, type Line } from '#core/text/spans.js';
import type { CurrentCode, ProgramStop } from '#core/tree/program-stop.js';

const MAX_LINE_LENGTH = 500;
const OUTPUT_SHARE = 1 / 3;
/** A heading and one line. */
const MIN_PART_HEIGHT = 2;

const shownText = (text: string) => escapeCode(head(text, MAX_LINE_LENGTH));

function heading(text: string, width: number): Line {
  const start = `── ${escapeText(text)} `;
  return [span(start.padEnd(width, '─'), 'muted')];
}

function codeLines({ lines, line }: CurrentCode, height: number): Line[] {
  const centred = line - Math.floor((height - 1) / 2);
  const first = Math.max(1, Math.min(centred, lines.length - height + 1));
  const digits = String(lines.length).length;
  return Array.from({ length: height }, (_, offset) => {
    const text = lines[first + offset - 1];
    if (text === undefined) return [];
    const number = String(first + offset).padStart(digits);
    if (first + offset === line) return [span(`→ ${number}  ${shownText(text)}`, 'changed')];
    return [span(`  ${number}  `, 'muted'), span(shownText(text))];
  });
}

function outputHeight({ code, output }: ProgramStop, height: number): number {
  if (output.length === 0) return 0;
  if (!code) return height;
  const share = Math.floor(height * OUTPUT_SHARE);
  return share < MIN_PART_HEIGHT ? 0 : Math.min(share, output.length + 1);
}

export function codePaneLines(stop: ProgramStop, width: number, height: number): Line[] {
  const { code, output } = stop;
  const outputRoom = outputHeight(stop, height);
  const codeRoom = height - outputRoom;
  const lines: Line[] = [];
  if (code && codeRoom >= MIN_PART_HEIGHT) lines.push(heading(code.place, width));
  if (code) lines.push(...codeLines(code, codeRoom - lines.length));
  if (outputRoom > 0) {
    const texts = output.filter((text) => text.trim() !== '');
    const latest = texts.slice(Math.max(0, texts.length - outputRoom + 1));
    lines.push(heading('output', width), ...latest.map((text) => [span(shownText(text))]));
  }
  return Array.from({ length: height }, (_, index) => fitLine(lines[index] ?? [], width));
}
