import { scrollMargin } from '../state/viewport.js';
import type { Tab } from '../state/tab.js';
import { finish, type Task } from '#core/task.js';
import { advance, lastRow, nextRow } from '#core/tree/motion.js';
import type { Row } from '#core/tree/row.js';
import { command, type Action, type Command, type CommandContext } from './command.js';
import { untilLoaded } from './until-complete.js';

const FAR_ROWS = 12;
/** A longer move prunes first: it skips rows by counting, but has to visit each stored row. */
const MAX_SHORT_MOVE = 1000;

export const MOTION_JOB = { label: 'Moving', lane: 'motion', movesCursor: true } as const;

function* moveBy(tab: Tab, from: Row, rows: number): Task {
  if (Math.abs(rows) > MAX_SHORT_MOVE) tab.prune();
  const { row } = yield* advance(from, rows);
  if (row.isUnder(tab.root)) tab.goTo(row);
}

function move({ tab, start }: CommandContext, rows: number): void {
  start(MOTION_JOB, moveBy(tab, tab.cursor, rows));
}

export function jump({ tab, cancel }: CommandContext, row: Row): void {
  cancel('motion');
  tab.goTo(row);
}

/** Moves the cursor and the view together. */
function turnPage(context: CommandContext, rows: number): void {
  const { lens, viewport } = context.tab;
  if (lens.mode === 'full') return lens.scrollTo(lens.scroll + rows);
  if (Math.abs(rows) <= MAX_SHORT_MOVE) viewport.setTop(finish(advance(viewport.top, rows)).row);
  move(context, rows);
}

/** Moves the view, and the cursor only as far as it must to stay in it. */
export function scrollTree(context: CommandContext, rows: number): void {
  const { tab } = context;
  const { viewport } = tab;
  const height = context.layout().bodyHeight;
  viewport.noteScrolling();
  if (tab.settings.cursorTracking === 'center' || viewport.wrapsLines || Math.abs(rows) > height) {
    return turnPage(context, rows);
  }
  const scrolled = finish(advance(viewport.top, rows));
  if (scrolled.moved === 0) return;
  viewport.setTop(scrolled.row);

  const shown = [viewport.top];
  for (let row = nextRow(viewport.top); row && shown.length < height; row = nextRow(row)) {
    shown.push(row);
  }
  const margin = scrollMargin(height);
  const first = viewport.top === tab.root ? 0 : margin;
  const last = shown.length < height ? shown.length - 1 : height - 1 - Math.floor(margin / 2);
  const nearestEdge = rows > 0 ? first : last;
  const line = shown.includes(tab.cursor) ? shown.indexOf(tab.cursor) : nearestEdge;
  tab.goTo(shown[Math.min(Math.max(line, first), last)] ?? viewport.top);
}

function byRows(rows: number): Action {
  return (context, count = 1) => move(context, rows * count);
}

function byPages(fraction: number): Action {
  return (context, count = 1) => {
    const height = context.layout().bodyHeight;
    // Pinned ancestors cover some rows, which a whole screen's step would skip.
    const rows = Math.floor((height - scrollMargin(height)) * Math.abs(fraction));
    turnPage(context, Math.sign(fraction) * Math.max(1, rows) * count);
  };
}

function bySiblings(steps: number): Action {
  return (context, count = 1) => {
    const { parent, index } = context.tab.cursor;
    if (!parent) return;
    jump(context, parent.child(Math.max(0, Math.min(index + steps * count, parent.count - 1))));
  };
}

function toRowNumber(context: CommandContext, number: number): void {
  const { tab } = context;
  function* go(): Task {
    yield* untilLoaded(context, () => tab.root.count < number);
    yield* moveBy(tab, tab.root, number - 1);
  }
  context.start(MOTION_JOB, go());
}

function toFirst(context: CommandContext, count: number | undefined): void {
  if (count === undefined) jump(context, context.tab.root);
  else toRowNumber(context, count);
}

/** In a file that is still being read, it goes as far as it can now, and to the end once known. */
function toLast(context: CommandContext, count: number | undefined): void {
  if (count !== undefined) return toRowNumber(context, count);
  const { tab } = context;
  jump(context, lastRow(tab.root));
  const endSoFar = tab.cursor;
  function* goOn(): Task {
    yield* untilLoaded(context);
    if (tab.cursor === endSoFar) tab.goTo(lastRow(tab.root));
  }
  if (tab.isLoading()) context.start({ ...MOTION_JOB, letsKeysPass: true }, goOn());
}

export const MOTION_COMMANDS: readonly Command[] = [
  command('down', ['down', 'j'], 'next row (a number first repeats: 10j)', byRows(1)),
  command('up', ['up', 'k'], 'previous row', byRows(-1)),
  command('down-far', ['shift+down', 'J'], '12 rows down', byRows(FAR_ROWS)),
  command('up-far', ['shift+up', 'K'], '12 rows up', byRows(-FAR_ROWS)),
  command('page-down', ['pagedown', 'ctrl+f'], 'a page down', byPages(1)),
  command('page-up', ['pageup', 'ctrl+b'], 'a page up', byPages(-1)),
  command('half-page-down', ['ctrl+d'], 'half a page down', byPages(0.5)),
  command('half-page-up', ['ctrl+u'], 'half a page up', byPages(-0.5)),
  command('first', ['g', 'home'], 'first row', toFirst),
  command('last', ['G', 'end'], 'last row (20G: the 20th)', toLast),
  command('next-sibling', [']'], 'next sibling', bySiblings(1)),
  command('previous-sibling', ['['], 'previous sibling', bySiblings(-1)),
];
