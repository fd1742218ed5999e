import { escapeText } from '../text/escape.js';
import { fitLine, padLine, span, type Line } from '../text/spans.js';
import { padText } from '../text/width.js';
import type { CommandGroup } from '../commands/command.js';
import { keyLabel, keymapFor } from '../commands/index.js';
import type { Viewer } from '../viewer/viewer.js';

const KEYS_WIDTH = 14;
const COLUMN_WIDTH = 66;

function groupLines({ title, commands }: CommandGroup): Line[] {
  const entries = commands.map(({ keys, description }) => [
    span(padText(`   ${escapeText(keys.map(keyLabel).join(' '))} `, KEYS_WIDTH + 3), 'accent'),
    span(escapeText(description)),
  ]);
  return [[span(` ${title}`, 'type')], ...entries];
}

/** Fills columns of `height` lines, and splits only a group that no column could hold. */
function intoColumns(groups: readonly Line[][], height: number): Line[][] {
  const columns: Line[][] = [];
  for (const group of groups) {
    const last = columns.at(-1);
    if (last && last.length + 1 + group.length <= height) last.push([], ...group);
    else
      for (let at = 0; at < group.length; at += height) columns.push(group.slice(at, at + height));
  }
  return columns;
}

export function helpPages(viewer: Viewer): Line[][] {
  const width = viewer.size.columns;
  const height = Math.max(1, viewer.layout().bodyHeight);
  const columns = intoColumns(keymapFor(viewer.tab.settings).groups.map(groupLines), height);
  const abreast = Math.max(1, Math.floor(width / COLUMN_WIDTH));
  const columnWidth = Math.floor(width / abreast);
  const pages: Line[][] = [];
  for (let first = 0; first < columns.length; first += abreast) {
    const shown = columns.slice(first, first + abreast);
    const lineAt = (y: number) =>
      shown.flatMap((column) => padLine(fitLine(column[y] ?? [], columnWidth), columnWidth));
    pages.push(Array.from({ length: height }, (_, y) => lineAt(y)));
  }
  return pages;
}
