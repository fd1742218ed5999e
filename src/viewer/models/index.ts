// This folder turns the state into *view models*: the plain data of one frame, which models.ts
// lists. Nothing here changes the state.
import type { KeyGuide } from '../state/key-guide.js';
import type { Layout } from '../state/layout.js';
import { menuHeight } from '../state/prompt/menu.js';
import type { ViewerState } from '../state/viewer-state.js';
import { createPalette, terminalColorMode, type Palette, type Theme } from '#core/text/theme.js';
import { codePaneLines } from './code-pane.js';
import { footerModel, menuModel } from './footer.js';
import { headerModel } from './header.js';
import { helpPages } from './help.js';
import { lensPaneModel } from './lens-pane.js';
import type { PaneModel, Screen, StatusModel } from './models.js';
import { statusModel } from './status.js';
import { tabLabels } from './tab-bar.js';
import { tablePaneModel } from './table-pane.js';
import { treePaneModel } from './tree-pane.js';
import { clip, quote } from '#core/text/escape.js';

interface Body {
  readonly panes: readonly PaneModel[];
  readonly status: StatusModel;
  readonly hasNextPage?: boolean;
}

const MAX_SEARCH_LENGTH = 40;

const palettes = new WeakMap<Theme, Palette>();

function paletteOf(theme: Theme): Palette {
  const mode = terminalColorMode();
  if (palettes.get(theme)?.mode !== mode) palettes.set(theme, createPalette(theme, mode));
  return palettes.get(theme)!;
}

function valueBody(
  { tab, size }: ViewerState,
  { treeWidth, lensWidth, hasCodeBeside, bodyHeight: height }: Layout,
): Body {
  const panes: PaneModel[] = [];
  if (height > 0 && treeWidth > 0) {
    panes.push(
      tab.isTable
        ? tablePaneModel(tab, treeWidth)
        : treePaneModel(tab, { width: treeWidth, height }),
    );
  }
  if (height > 0 && hasCodeBeside) {
    const lines = codePaneLines(tab.source.stop!, lensWidth, height);
    panes.push({ kind: 'lens', width: lensWidth, lines });
  } else if (height > 0 && treeWidth < size.columns) {
    panes.push(lensPaneModel(tab, lensWidth, height));
  }
  return { panes, status: statusModel(tab) };
}

function helpBody(state: ViewerState, { bodyHeight }: Layout, guide: KeyGuide): Body {
  const { helpPage = 0, helpSearch } = state;
  const pages = helpPages(state, guide, bodyHeight);
  const path = helpSearch ? `Help on ${quote(clip(helpSearch.text, MAX_SEARCH_LENGTH))}` : 'Help';
  const page = Math.min(helpPage, pages.length - 1);
  return {
    panes: bodyHeight > 0 ? [pages[page]!] : [],
    status: { path, facts: [`page ${page + 1}/${pages.length}`] },
    hasNextPage: page + 1 < pages.length,
  };
}

export function buildScreen(state: ViewerState, layout: Layout, guide: KeyGuide): Screen {
  const { size, prompt } = state;
  const isHelp = state.helpPage !== undefined;
  const body = isHelp ? helpBody(state, layout, guide) : valueBody(state, layout);
  const { panes, status, hasNextPage = false } = body;
  const menuLines = Math.min(layout.extraHeight, menuHeight(prompt, size.columns));
  const bars = state.progressBars().slice(0, layout.extraHeight - menuLines);
  const { stop } = state.tab.source;
  const footerHeight = 1 + layout.extraHeight - menuLines - bars.length;
  return {
    size,
    palette: paletteOf(state.tab.settings.theme),
    header: layout.hasHeader ? headerModel(state) : undefined,
    tabs: layout.hasTabBar ? tabLabels(state.tabList, size.columns) : undefined,
    panes,
    bodyHeight: layout.bodyHeight,
    code: stop ? codePaneLines(stop, size.columns, layout.codeHeightBelow) : [],
    progress: bars,
    menu: menuModel(prompt, size.columns, menuLines),
    status: layout.hasStatus ? status : undefined,
    footer: layout.hasFooter ? footerModel(state, guide, hasNextPage, footerHeight) : undefined,
  };
}
