import { keyLabel, type KeyGuide } from '../state/key-guide.js';
import { escapeText } from '../text/escape.js';
import type { HelpItem, HelpModel } from './models.js';

const MIN_COLUMN_WIDTH = 66;

function itemsOf({ title, commands }: KeyGuide[number]): HelpItem[] {
  const entries = commands.map(({ keys, description }): HelpItem => ({
    kind: 'command',
    keys: escapeText(keys.map(keyLabel).join(' ')),
    description: escapeText(description),
  }));
  return [{ kind: 'heading', text: title }, ...entries];
}

/** Fills columns of `height` lines, and splits only a group that no column could hold. */
function intoColumns(groups: readonly HelpItem[][], height: number): HelpItem[][] {
  const columns: HelpItem[][] = [];
  for (const group of groups) {
    const last = columns.at(-1);
    if (last && last.length + 1 + group.length <= height) {
      last.push({ kind: 'gap' }, ...group);
      continue;
    }
    for (let at = 0; at < group.length; at += height) columns.push(group.slice(at, at + height));
  }
  return columns;
}

export function helpPages(guide: KeyGuide, width: number, height: number): HelpModel[] {
  const columns = intoColumns(guide.map(itemsOf), Math.max(1, height));
  const abreast = Math.max(1, Math.floor(width / MIN_COLUMN_WIDTH));
  const columnWidth = Math.floor(width / abreast);
  const pages: HelpModel[] = [];
  for (let first = 0; first < columns.length; first += abreast) {
    pages.push({
      kind: 'help',
      width,
      columnWidth,
      columns: columns.slice(first, first + abreast),
    });
  }
  return pages;
}
