import { escapeText, head } from '../text/escape.js';
import { groupDigits } from '../text/numbers.js';
import {
  fitLine,
  fitLineEnd,
  highlight,
  lineWidth,
  plainText,
  span,
  wrapLine,
  type Line,
  type Span,
} from '../text/spans.js';
import { parseStyled } from '../text/styled-text.js';
import { terminalColorMode } from '../text/theme.js';
import { describeThrown } from '../values/index.js';
import type { LensRun } from '../lens/run.js';
import type { Tab } from '../state/tab.js';

/** How far back a colour that spans lines is looked for. */
const STYLE_LOOKBACK = 20;
/** Escape sequences and combining marks take characters but no cells. */
const CHARACTERS_PER_CELL = 24;

/** The lenses that apply, with the current one lit, and the place in its text. */
function titleLine(tab: Tab, run: LensRun, width: number): Line {
  const names = tab.lens
    .applicable(tab.settings.lenses, run.input.node)
    .map((lens) => span(` ${escapeText(lens.name)} `, lens === run.lens ? 'cursor' : 'muted'));
  const total = `${groupDigits(run.lines.length)}${run.state === 'open' ? '+' : ''}`;
  const place = tab.lens.scroll > 0 ? ` ${groupDigits(tab.lens.scroll + 1)}/${total}` : '';
  const room = width - place.length;
  const throughCurrent = names.slice(0, names.findIndex(({ tone }) => tone === 'cursor') + 1);
  const list =
    lineWidth(throughCurrent) < room ? fitLine(names, room) : fitLineEnd(throughCurrent, room);
  const gap = ' '.repeat(Math.max(0, room - lineWidth(list)));
  return fitLine([...list, span(gap + place, 'muted')], width);
}

function endNote({ state, lens, lines }: LensRun): Span | undefined {
  if (state === 'cancelled') return span('Cancelled. Press r to run it again.', 'muted');
  if (state === 'cut') return span(`Stopped after ${groupDigits(lines.length)} lines.`, 'muted');
  if (typeof state !== 'object') return undefined;
  return span(escapeText(`The ${lens.name} lens failed: ${describeThrown(state.error)}`), 'error');
}

function styledLines(run: LensRun, from: number, to: number, cells: number): Line[] {
  const start = Math.max(0, from - STYLE_LOOKBACK);
  const carried = new Map<string, string>();
  const mode = terminalColorMode();
  const lines = run.lines.slice(start, to).map((line) => {
    const part = head(line, cells * CHARACTERS_PER_CELL);
    const spans = parseStyled(part, mode, carried);
    if (part !== line) carried.clear();
    return spans;
  });
  return lines.slice(from - start);
}

export function lensLines(tab: Tab, width: number, height: number): Line[] {
  const { lens: view, wrapsLines } = tab;
  const run = view.showing?.run;
  if (!run) return [fitLine([span('No lens applies to this value.', 'muted')], width)];
  const room = height > 2 ? height - 1 : height;
  const note = endNote(run);
  if (run.state !== 'open') {
    const fitting = wrapsLines ? 1 : room - (note ? 1 : 0);
    view.scroll = Math.max(0, Math.min(view.scroll, run.lines.length - fitting));
  }

  const fixed = Math.min(run.lens.headerLines ?? 0, Math.floor(room / 2));
  const cells = wrapsLines ? width * room : width + view.pan;
  const lines = [
    ...styledLines(run, 0, fixed, cells),
    ...styledLines(run, view.scroll + fixed, view.scroll + room, cells),
  ];
  const ranges = tab.search?.search.pattern.rangesIn(lines.map(plainText));
  const body = lines
    .map((line, index) => highlight(line, ranges?.[index] ?? [], 'match'))
    .flatMap((line) =>
      wrapsLines ? wrapLine(line, width, 0, room) : [fitLine(line, width, view.pan)],
    );
  if (note) body.push(...wrapLine([note], width, 0, room));
  const title = room < height ? [titleLine(tab, run, width)] : [];
  return [...title, ...body.slice(0, room).map((line) => fitLine(line, width))];
}
