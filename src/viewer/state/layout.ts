import type { Size } from '#core/input.js';
import type { ProgramStop } from '#core/tree/program-stop.js';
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
  /** A stopped program's code takes the lens's place, or else some lines below the body. */
  readonly hasCodeBeside: boolean;
  readonly codeHeightBelow: number;
}

interface Demands {
  readonly tabs: number;
  readonly extraLines: number;
  readonly hasPrompt: boolean;
  readonly lensMode: LensMode;
  /** How many lines of a stopped program's code and output to show below the body. */
  readonly codeLines: number;
}

const DIVIDER_WIDTH = 2;
const MIN_SPLIT_WIDTH = 20;
const MIN_WIDTH_FOR_CODE_BESIDE = 120;
const MAX_CODE_SHARE = 0.45;

const CODE_LINES = 6;
const OUTPUT_LINES = 3;

/** Each part has a heading among its lines. */
export function codeLinesFor(stop: ProgramStop | undefined): number {
  if (!stop) return 0;
  return (stop.code ? CODE_LINES : 0) + (stop.output.length > 0 ? OUTPUT_LINES : 0);
}

export function layOut({ columns, rows }: Size, demands: Demands): Layout {
  const hasFooter = rows >= 6 || demands.hasPrompt;
  const hasStatus = rows >= (hasFooter ? 3 : 2);
  const hasHeader = rows >= 5;
  const hasTabBar = demands.tabs > 1 && rows >= 7;
  const bodyTop = Number(hasHeader) + Number(hasTabBar);
  const room = rows - bodyTop - Number(hasStatus) - Number(hasFooter);
  const extraHeight = Math.min(demands.extraLines, Math.floor(room / 2));

  const hasCodeBeside =
    demands.codeLines > 0 && demands.lensMode === 'hidden' && columns >= MIN_WIDTH_FOR_CODE_BESIDE;
  const mostCodeLines = Math.floor((room - extraHeight) * MAX_CODE_SHARE);
  const codeHeightBelow = hasCodeBeside ? 0 : Math.min(demands.codeLines, mostCodeLines);
  const isSplit = hasCodeBeside || (demands.lensMode === 'beside' && columns >= MIN_SPLIT_WIDTH);
  const splitAt = Math.floor(columns / 2);
  return {
    hasHeader,
    hasTabBar,
    hasStatus,
    hasFooter,
    bodyTop,
    bodyHeight: room - extraHeight - codeHeightBelow,
    extraHeight,
    treeWidth: isSplit ? splitAt : demands.lensMode === 'full' ? 0 : columns,
    lensWidth: isSplit ? columns - splitAt - DIVIDER_WIDTH : columns,
    hasCodeBeside,
    codeHeightBelow,
  };
}
