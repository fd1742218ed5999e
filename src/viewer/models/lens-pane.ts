import { escapeText, head } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import {
  fitLine,
  highlight,
  plainText,
  span,
  wrapLine,
  type Line,
  type Span,
} from '#core/text/spans.js';
import { parseStyled } from '#core/text/styled-text.js';
import { terminalColorMode } from '#core/text/theme.js';
import { describeThrown } from '#sources/values/index.js';
import type { LensRun } from '#lens/run.js';
import type { Tab } from '../state/tab.js';
import { Targets } from '../state/targets.js';
import type { LensPaneModel, LensTitleModel } from './models.js';
import { failurePlace } from '#sources/values/failure-place.js';

/** How far back a colour that spans lines is looked for. */
const STYLE_LOOKBACK = 20;
/** Escape sequences and combining marks take characters but no cells. */
const CHARACTERS_PER_CELL = 24;

function titleModel({ lens: view, settings }: Tab, run: LensRun): LensTitleModel {
  const lenses = view.applicable(settings.lenses, view.showing!.run.input.node);
  const total = `${groupDigits(run.lines.length)}${run.state === 'open' ? '+' : ''}`;
  const place = view.scroll > 0 ? ` ${groupDigits(view.scroll + 1)}/${total}` : '';
  return {
    names: lenses.map(({ name }) => escapeText(name)),
    currentIndex: lenses.indexOf(run.lens),
    place: view.showing!.isPartial ? ` so far${place}` : place,
  };
}

function endNote({ state, lens, lines }: LensRun): Span | undefined {
  if (state === 'cancelled') return span('Cancelled. Press r to run it again.', 'muted');
  if (state === 'cut') return span(`Stopped after ${groupDigits(lines.length)} lines.`, 'muted');
  if (typeof state !== 'object') return undefined;
  const cause = describeThrown(state.error) + failurePlace(state.error);
  return span(escapeText(`The ${lens.name} lens failed: ${cause}`), 'error');
}

function styledLines(run: LensRun, from: number, to: number, cells: number): Line[] {
  const start = Math.max(0, from - STYLE_LOOKBACK);
  const carried = new Map<string, string>();
  const mode = terminalColorMode();
  const lines = run.linesToShow.slice(start, to).map((line) => {
    const part = head(line, cells * CHARACTERS_PER_CELL);
    const spans = parseStyled(part, mode, carried);
    if (part !== line) carried.clear();
    return spans;
  });
  return lines.slice(from - start);
}

/** The lines left for the text. A very low pane has no title. */
function textHeight(height: number): number {
  return height > 2 ? height - 1 : height;
}

/** How far the text can be scrolled. A lens that has not ended may go on for ever. */
export function maxLensScroll({ lens, viewport }: Tab, height: number): number {
  const run = lens.showing?.run;
  if (!run || run.state === 'open') return Infinity;
  const fitting = viewport.wrapsLines ? 1 : textHeight(height) - (endNote(run) ? 1 : 0);
  return run.lines.length - fitting;
}

export function lensPaneModel(tab: Tab, width: number, height: number): LensPaneModel {
  const { scroll, pan, visibleRun: run } = tab.lens;
  if (!run) {
    const isWaiting = Targets.of(tab, tab.cursor).areLoading;
    const text = isWaiting ? 'Waiting for the rest of the file.' : 'No lens applies to this value.';
    return { kind: 'lens', width, lines: [fitLine([span(text, 'muted')], width)] };
  }
  const { wrapsLines } = tab.viewport;
  const room = textHeight(height);
  const fixed = Math.min(run.lens.headerLines ?? 0, Math.floor(room / 2));
  const cells = wrapsLines ? width * room : width + pan;
  const lines = [
    ...styledLines(run, 0, fixed, cells),
    ...styledLines(run, scroll + fixed, scroll + room, cells),
  ];
  const ranges = tab.search?.pattern.rangesIn(lines.map(plainText));
  const body = lines
    .map((line, index) => highlight(line, ranges?.[index] ?? [], 'match'))
    .flatMap((line) => (wrapsLines ? wrapLine(line, width, 0, room) : [fitLine(line, width, pan)]));
  const note = endNote(run);
  if (note) body.push(...wrapLine([note], width, 0, room));
  return {
    kind: 'lens',
    width,
    title: room < height ? titleModel(tab, run) : undefined,
    lines: body.slice(0, room).map((line) => fitLine(line, width)),
  };
}
