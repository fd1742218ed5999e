import type { Size } from '../support/input.js';
import type { Progress } from '../support/task.js';
import { span, type Line } from '../text/spans.js';
import { createPalette, terminalColorMode, type Palette, type Theme } from '../text/theme.js';
import type { Layout } from '../state/layout.js';
import type { Viewer } from '../viewer/viewer.js';
import { headerBar, statusBar, type Bar } from './bars.js';
import { footerLine, menuLines } from './footer.js';
import { helpPages } from './help.js';
import { lensLines } from './lens-pane.js';
import { hasJustChanged } from './row-text.js';
import { tabBarLine } from './tab-bar.js';
import { treeLines } from './tree-pane.js';

export type { Bar };

export interface Pane {
  readonly width: number;
  readonly lines: readonly Line[];
}

/** One frame as plain data. It holds none of the values on show, so the UI keeps none alive. */
export interface Screen {
  readonly size: Size;
  readonly palette: Palette;
  readonly header?: Bar;
  readonly tabBar?: Line;
  /** One pane, or the tree with a lens beside it. */
  readonly panes: readonly Pane[];
  readonly bodyHeight: number;
  readonly progress: readonly Progress[];
  readonly menu: readonly Line[];
  readonly status?: Bar;
  readonly footer?: Line;
}

const palettes = new WeakMap<Theme, Palette>();

function paletteOf(theme: Theme): Palette {
  if (!palettes.has(theme)) palettes.set(theme, createPalette(theme, terminalColorMode()));
  return palettes.get(theme)!;
}

function valuePanes(
  { tab }: Viewer,
  { treeWidth, lensWidth, bodyHeight }: Layout,
  columns: number,
): Pane[] {
  if (bodyHeight === 0) return [];
  const panes: Pane[] = [];
  if (treeWidth > 0) panes.push({ width: treeWidth, lines: treeLines(tab, treeWidth, bodyHeight) });
  if (treeWidth < columns)
    panes.push({ width: lensWidth, lines: lensLines(tab, lensWidth, bodyHeight) });
  return panes;
}

function helpParts(viewer: Viewer, wanted: number): Pick<Screen, 'panes' | 'status'> {
  const pages = helpPages(viewer);
  const page = Math.min(wanted, pages.length - 1);
  return {
    panes: [{ width: viewer.size.columns, lines: pages[page]! }],
    status: { left: [span(' Help')], right: [span(` page ${page + 1}/${pages.length} `)] },
  };
}

export function buildScreen(viewer: Viewer): Screen {
  const { tab, size, helpPage } = viewer;
  tab.settle();
  const layout = viewer.layout();
  const { panes, status } =
    helpPage === undefined
      ? { panes: valuePanes(viewer, layout, size.columns), status: statusBar(tab) }
      : helpParts(viewer, helpPage);
  const menu = menuLines(viewer.prompt, size.columns).slice(0, layout.extraHeight);
  viewer.isAnimating = tab.shownRows.some(hasJustChanged);
  tab.tidy();
  return {
    size,
    palette: paletteOf(tab.settings.theme),
    header: layout.hasHeader ? headerBar(viewer) : undefined,
    tabBar: layout.hasTabBar ? tabBarLine(viewer) : undefined,
    panes,
    bodyHeight: layout.bodyHeight,
    progress: viewer.bars().slice(0, layout.extraHeight - menu.length),
    menu,
    status: layout.hasStatus ? status : undefined,
    footer: layout.hasFooter ? footerLine(viewer) : undefined,
  };
}
