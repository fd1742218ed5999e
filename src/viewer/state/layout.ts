import type { Size } from '#core/input.js';
import type { LensMode } from './lens-view.js';

/** Which parts of the screen there is room for, and how much each gets. */
export interface Layout {
  readonly hasHeader: boolean;
  readonly hasTabBar: boolean;
  readonly hasStatus: boolean;
  readonly hasFooter: boolean;
  /** The line on which the body starts. */
  readonly bodyTop: number;
  readonly bodyHeight: number;
  /** The lines that progress bars, completions and a long message take from the body. */
  readonly extraHeight: number;
  /** 0 if the tree is hidden. */
  readonly treeWidth: number;
  /** The width that the lens has, or would have if shown. */
  readonly lensWidth: number;
}

interface Demands {
  readonly tabs: number;
  readonly extraLines: number;
  readonly hasPrompt: boolean;
  readonly lensMode: LensMode;
}

const DIVIDER_WIDTH = 2;
const MIN_SPLIT_WIDTH = 20;

export function layOut({ columns, rows }: Size, demands: Demands): Layout {
  const hasFooter = rows >= 6 || demands.hasPrompt;
  const hasStatus = rows >= (hasFooter ? 3 : 2);
  const hasHeader = rows >= 5;
  const hasTabBar = demands.tabs > 1 && rows >= 7;
  const bodyTop = Number(hasHeader) + Number(hasTabBar);
  const room = rows - bodyTop - Number(hasStatus) - Number(hasFooter);
  const extraHeight = Math.min(demands.extraLines, Math.floor(room / 2));

  const isSplit = demands.lensMode === 'beside' && columns >= MIN_SPLIT_WIDTH;
  const splitAt = Math.floor(columns / 2);
  return {
    hasHeader,
    hasTabBar,
    hasStatus,
    hasFooter,
    bodyTop,
    bodyHeight: room - extraHeight,
    extraHeight,
    treeWidth: isSplit ? splitAt : demands.lensMode === 'full' ? 0 : columns,
    lensWidth: isSplit ? columns - splitAt - DIVIDER_WIDTH : columns,
  };
}
