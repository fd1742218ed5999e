import { keyLabel, type KeyGuide } from '../state/key-guide.js';
import { escapeText } from '#core/text/escape.js';
import type { HelpItem, HelpModel } from './models.js';

const MIN_COLUMN_WIDTH = 66;

/** A group is split only where this many of its lines fit. */
const MIN_PART_LINES = 4;

/** The commands that a newcomer needs. They are listed first, and again in their own groups. */
const BASICS = [
  ...['down', 'up', 'expand', 'collapse', 'search', 'filter'],
  ...['table', 'lens', 'evaluate', 'pick', 'quit'],
];

const MARKS: readonly (readonly [mark: string, meaning: string])[] = [
  ['▸ ▾', 'a closed row; an open one'],
  ['▹', 'opening it runs a getter or a query'],
  ['@ ( .', 'at the left edge: that key adds rows here'],
  ['▌ ● ↑', 'the cursor; a selected row; a parent, pinned'],
  ['$', 'in a path: the whole value'],
  ['3+', 'a count that is still growing'],
];

const heading = (text: string): HelpItem => ({ kind: 'heading', text });
const entry = (keys: string, description: string): HelpItem => ({
  kind: 'command',
  keys: escapeText(keys),
  description: escapeText(description),
});

function itemsOf({ title, commands }: KeyGuide[number]): HelpItem[] {
  const entries = commands.map((each) =>
    entry(each.keys.map(keyLabel).join(' '), each.description),
  );
  return [heading(title), ...entries];
}

function groupsOf(guide: KeyGuide): HelpItem[][] {
  const all = guide.flatMap(({ commands }) => commands);
  const basics = BASICS.flatMap((id) => all.find((each) => each.id === id) ?? []);
  return [
    itemsOf({ title: 'Basics', commands: basics }),
    [heading('On the screen'), ...MARKS.map(([mark, meaning]) => entry(mark, meaning))],
    ...guide.map(itemsOf),
  ];
}

/** Fills columns of `height` lines, one after the other. */
function intoColumns(groups: readonly HelpItem[][], height: number): HelpItem[][] {
  const columns: HelpItem[][] = [];
  for (const group of groups) {
    const last = columns.at(-1) ?? [];
    const room = last.length > 0 ? height - last.length - 1 : 0;
    const fitting = room >= Math.min(group.length, MIN_PART_LINES) ? room : 0;
    if (fitting > 0) last.push({ kind: 'gap' }, ...group.slice(0, fitting));
    for (let at = fitting; at < group.length; at += height) {
      columns.push(group.slice(at, at + height));
    }
  }
  return columns;
}

export function helpPages(guide: KeyGuide, width: number, height: number): HelpModel[] {
  const columns = intoColumns(groupsOf(guide), Math.max(1, height));
  const perPage = Math.max(1, Math.floor(width / MIN_COLUMN_WIDTH));
  const columnWidth = Math.floor(width / perPage);
  const pages: HelpModel[] = [];
  for (let first = 0; first < columns.length; first += perPage) {
    pages.push({
      kind: 'help',
      width,
      columnWidth,
      columns: columns.slice(first, first + perPage),
    });
  }
  return pages;
}
