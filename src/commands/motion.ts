import { completePath } from '../completion/index.js';
import { InputError } from '../support/errors.js';
import { finish, type Task } from '../support/task.js';
import { unfilteredRow } from '../tree/filter.js';
import { locate } from '../tree/locate.js';
import { advance, lastRow, nextRow } from '../tree/motion.js';
import { parsePath } from '../tree/parse-path.js';
import type { Row } from '../tree/row.js';
import type { Tab } from '../state/tab.js';
import type { Viewer } from '../viewer/viewer.js';
import { scrollMargin } from '../state/viewport.js';
import { command, type CommandGroup } from './command.js';
import { clearFilter } from './filter.js';
import { scrollLens } from './view.js';

const LONG_STEP = 12;
const LONGEST_UNPRUNED_MOVE = 1000;
const MOTION = { label: 'Moving', lane: 'motion' };

function* travel(tab: Tab, from: Row, rows: number): Task {
  // Each kept row interrupts the arithmetic that makes a long move quick.
  if (Math.abs(rows) > LONGEST_UNPRUNED_MOVE) tab.prune();
  const { row } = yield* advance(from, rows);
  if (row.lineage()[0] === tab.root) tab.cursor = row.keep();
}

function move(viewer: Viewer, rows: number): void {
  viewer.start(MOTION, travel(viewer.tab, viewer.tab.cursor, rows));
}

function jump(viewer: Viewer, row: Row): void {
  viewer.jobs.cancel(viewer.tab, MOTION.lane);
  viewer.tab.goTo(row);
}

/** Moves the view, and the cursor only as far as it must to stay in it. */
export function scrollTree(viewer: Viewer, rows: number): void {
  const { tab } = viewer;
  const height = viewer.layout().bodyHeight;
  tab.isPannedVertically = true;
  if (tab.settings.cursorTracking === 'center' || tab.wrapsLines || Math.abs(rows) > height) {
    return page(viewer, rows);
  }
  const scrolled = finish(advance(tab.top, rows));
  tab.top = scrolled.row.keep();
  const view = [tab.top];
  for (let row = nextRow(tab.top); row && view.length < height; row = nextRow(row)) view.push(row);
  const margin = scrollMargin(height);
  const first = tab.top === tab.root ? 0 : margin;
  const last = view.length < height ? view.length - 1 : height - 1 - Math.floor(margin / 2);
  const line = view.indexOf(tab.cursor);
  const wanted = line >= 0 ? line : rows > 0 ? first : last;
  if (scrolled.moved > 0) tab.cursor = view[Math.min(Math.max(wanted, first), last)] ?? tab.top;
}

/** Moves the cursor and the view together. */
function page(viewer: Viewer, rows: number): void {
  const { tab } = viewer;
  if (tab.lens.mode === 'full') return scrollLens(viewer, rows);
  if (Math.abs(rows) <= LONGEST_UNPRUNED_MOVE) tab.top = finish(advance(tab.top, rows)).row.keep();
  move(viewer, rows);
}

function byPages(fraction: number) {
  return (viewer: Viewer, count = 1) => {
    const height = viewer.layout().bodyHeight;
    // Pinned ancestors cover some rows, which a whole screen's step would skip.
    const rows = Math.floor((height - scrollMargin(height)) * Math.abs(fraction));
    page(viewer, Math.sign(fraction) * Math.max(1, rows) * count);
  };
}

function moveAmongSiblings(viewer: Viewer, steps: number): void {
  const { parent, index } = viewer.tab.cursor;
  if (parent) jump(viewer, parent.child(Math.max(0, Math.min(index + steps, parent.count - 1))));
}

function toEdge(edge: (root: Row) => Row) {
  return (viewer: Viewer, count?: number) => {
    const { tab } = viewer;
    if (count === undefined) jump(viewer, edge(tab.root));
    else viewer.start(MOTION, travel(tab, tab.root, count - 1));
  };
}

export function goToPath(viewer: Viewer, path: string): void {
  const { tab } = viewer;
  function* go(): Task {
    const { row, failure } = yield* locate(tab.wholeRoot, parsePath(path));
    clearFilter(viewer, tab);
    tab.goTo(row);
    if (failure) throw new InputError(failure);
  }
  viewer.start({ ...MOTION, label: 'Looking for the path' }, go());
}

function askForPath(viewer: Viewer): void {
  viewer.ask({
    label: ':',
    hint: '.users[3].name or /users/3/name',
    history: 'path',
    complete: (line) => completePath(line, viewer.tab.wholeRoot.node),
    onSubmit: (path) => goToPath(viewer, path),
  });
}

function setMark(viewer: Viewer): void {
  const { tab } = viewer;
  viewer.ask({
    label: 'Set mark: ',
    hint: 'any key',
    takesOneKey: true,
    onSubmit(name) {
      tab.marks.set(name, tab.filter ? unfilteredRow(tab.cursor) : tab.cursor);
      viewer.say(`Mark ${name} set`);
    },
  });
}

function goToMark(viewer: Viewer): void {
  const { tab } = viewer;
  viewer.ask({
    label: 'Go to mark: ',
    hint: [...tab.marks.keys()].join(' ') || 'none is set',
    takesOneKey: true,
    onSubmit(name) {
      const row = tab.marks.get(name);
      if (!row) throw new InputError(`Mark ${name} is not set`);
      if (row.isRemoved) throw new InputError(`The row of mark ${name} is gone`);
      clearFilter(viewer, tab);
      jump(viewer, row);
    },
  });
}

const by =
  (rows: number) =>
  (viewer: Viewer, count = 1) =>
    move(viewer, rows * count);

export const MOTION_COMMANDS: CommandGroup = {
  title: 'Move',
  commands: [
    command('down', ['down', 'j'], 'next row (a number first repeats: 10j)', by(1)),
    command('up', ['up', 'k'], 'previous row', by(-1)),
    command('down-far', ['shift+down', 'J'], '12 rows down', by(LONG_STEP)),
    command('up-far', ['shift+up', 'K'], '12 rows up', by(-LONG_STEP)),
    command('page-down', ['pagedown', 'ctrl+f'], 'a page down', byPages(1)),
    command('page-up', ['pageup', 'ctrl+b'], 'a page up', byPages(-1)),
    command('half-page-down', ['ctrl+d'], 'half a page down', byPages(0.5)),
    command('half-page-up', ['ctrl+u'], 'half a page up', byPages(-0.5)),
    command(
      'first',
      ['g', 'home'],
      'first row',
      toEdge((root) => root),
    ),
    command('last', ['G', 'end'], 'last row (20G: the 20th)', toEdge(lastRow)),
    command('next-sibling', [']'], 'next sibling', (viewer, count = 1) =>
      moveAmongSiblings(viewer, count),
    ),
    command('previous-sibling', ['['], 'previous sibling', (viewer, count = 1) =>
      moveAmongSiblings(viewer, -count),
    ),
    command('go-to-path', [':'], 'go to a JS path, jq path or JSON Pointer', askForPath),
    command('set-mark', ['m'], 'set a mark (ma)', setMark),
    command('go-to-mark', ["'"], "go to a mark ('a)", goToMark),
  ],
};
