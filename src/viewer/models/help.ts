import { keysLabel, type GuideEntry, type KeyGuide } from '../state/key-guide.js';
import { basicsOf } from '../state/places.js';
import type { ViewerState } from '../state/viewer-state.js';
import { cached } from '#core/cached.js';
import { escapeText } from '#core/text/escape.js';
import type { HelpItem, HelpModel } from './models.js';

const MIN_COLUMN_WIDTH = 66;

/** A group is split only where this many of its lines fit. */
const MIN_PART_LINES = 4;

const MARKS: readonly (readonly [mark: string, meaning: string])[] = [
  ['▸ ▾', 'a closed row; an open one'],
  ['▹', 'opening it runs a getter or a query'],
  ['@ ( .', 'at the left edge: that key adds rows here'],
  ['▌ ● ↑', 'the cursor; a selected row; a parent, pinned'],
  ['$', 'in a path: the whole value'],
  ['3+', 'a count that is still growing'],
];

const MARKS_TITLE = 'On the screen';

const heading = (text: string): HelpItem => ({ kind: 'heading', text: escapeText(text) });

/** The entries under the headings of their groups. */
function withHeadings(entries: readonly GuideEntry[]): HelpItem[][] {
  const groups = new Map<string, HelpItem[]>();
  for (const { group, keys, description } of entries) {
    cached(groups, group, () => [heading(group)]).push({
      kind: 'command',
      keys: escapeText(keysLabel(keys)),
      description: escapeText(description),
    });
  }
  return [...groups.values()];
}

function groupsOf({ tab, helpSearch }: ViewerState, guide: KeyGuide): HelpItem[][] {
  const commands = guide.flatMap(({ title, commands }) =>
    commands.map((each) => ({ ...each, group: title })),
  );
  const marks = MARKS.map(([mark, description]) => ({
    keys: mark.split(' '),
    description,
    group: MARKS_TITLE,
  }));
  // The basics are listed first, and again in their own groups.
  const { title, commands: descriptions } = basicsOf(tab);
  const basics = Object.entries(descriptions).flatMap(([id, text]) => {
    const command = commands.find((each) => each.id === id);
    return command ? { ...command, description: text || command.description, group: title } : [];
  });
  if (!helpSearch) return withHeadings([...basics, ...marks, ...commands]);

  const reworded = basics.filter(({ id }) => descriptions[id] !== '');
  const found = helpSearch.matching<GuideEntry>([...reworded, ...commands, ...marks]);
  return found.length > 0 ? withHeadings(found) : [[heading('Nothing in the help matches')]];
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

export function helpPages(state: ViewerState, guide: KeyGuide, height: number): HelpModel[] {
  const width = state.size.columns;
  const columns = intoColumns(groupsOf(state, guide), Math.max(1, height));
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
