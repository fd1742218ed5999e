// One frame as plain data: all that the components are given. Its text is escaped, and it holds
// none of the inspected values, so the components keep none alive.
import type { Size } from '#core/input.js';
import type { Progress } from '#core/task.js';
import type { Line } from '#core/text/spans.js';
import type { Palette, Tone } from '#core/text/theme.js';

export interface HeaderModel {
  readonly title: string;
  /** The file and line of the call that opened the tab. */
  readonly caller?: string;
  /** What is active: a filter, a search, a selection, a count being typed. */
  readonly badges: readonly { readonly text: string; readonly tone: Tone }[];
}

export interface TabLabel {
  readonly index: number;
  readonly text: string;
  readonly isActive: boolean;
  /** The cells that it takes. */
  readonly start: number;
  readonly end: number;
}

/** Whether a key would add rows here, or why that is not known. */
export interface ExtensionHint {
  readonly key: string;
  readonly availability: 'some' | 'none' | 'error' | 'slow';
}

/** One line of the tree. Its parts are cut to fit, and search matches in them have the tone `match`. */
export interface RowModel {
  /** The same from frame to frame. */
  readonly id: string;
  readonly isCursor: boolean;
  readonly isSelected: boolean;
  /** An ancestor of the rows below, held in place while they scroll. */
  readonly isPinned: boolean;
  /** A later line of a wrapped row. */
  readonly isContinuation: boolean;
  /** Only on the cursor's row, where there is room. */
  readonly hints: readonly ExtensionHint[];
  /** In cells. */
  readonly indent: number;
  readonly marker: Line;
  readonly key: Line;
  /** The separator, the value and any remarks. */
  readonly value: Line;
}

export interface TreePaneModel {
  readonly kind: 'tree';
  readonly width: number;
  readonly gutterWidth: number;
  readonly rows: readonly RowModel[];
}

/** Its text is cut and padded to its column's width. */
export interface CellModel {
  readonly text: Line;
  readonly isCursor: boolean;
}

export interface RecordModel {
  /** The same from frame to frame. */
  readonly id: string;
  readonly isCursor: boolean;
  readonly isSelected: boolean;
  /** Its index or key in the list, padded. */
  readonly key: string;
  readonly cells: readonly CellModel[];
}

export interface TablePaneModel {
  readonly kind: 'table';
  readonly width: number;
  /** Absent in a pane that is too low for it. `isCursor` marks the cursor's column. */
  readonly header?: { readonly keyWidth: number; readonly cells: readonly CellModel[] };
  readonly records: readonly RecordModel[];
}

export interface LensTitleModel {
  /** The lenses that apply. */
  readonly names: readonly string[];
  readonly currentIndex: number;
  /** The scroll position, such as `21/300`, or `''` at its top. */
  readonly place: string;
}

export interface LensPaneModel {
  readonly kind: 'lens';
  readonly width: number;
  readonly title?: LensTitleModel;
  readonly lines: readonly Line[];
}

export type HelpItem =
  | { readonly kind: 'gap' }
  | { readonly kind: 'heading'; readonly text: string }
  | { readonly kind: 'command'; readonly keys: string; readonly description: string };

export interface HelpModel {
  readonly kind: 'help';
  readonly width: number;
  readonly columns: readonly (readonly HelpItem[])[];
  readonly columnWidth: number;
}

export type PaneModel = TreePaneModel | TablePaneModel | LensPaneModel | HelpModel;

export interface CompletionsModel {
  readonly kind: 'completions';
  readonly rows: readonly (readonly { readonly text: string; readonly isChosen: boolean }[])[];
  readonly cellWidth: number;
  /** How many candidates are not shown. */
  readonly more: number;
}

export interface ChoiceModel {
  readonly keys: string;
  readonly description: string;
  readonly remark: string;
  readonly isChosen: boolean;
}

export interface ChoicesModel {
  readonly kind: 'choices';
  /** Such as `3 of 80`. Absent where there is room for one line only. */
  readonly title?: string;
  readonly rows: readonly ChoiceModel[];
  /** The lines below the title, of which the last may be empty. */
  readonly height: number;
}

/** What a prompt puts above the status line. */
export type MenuModel =
  CompletionsModel | ChoicesModel | { readonly kind: 'preview'; readonly line: Line };

export interface StatusModel {
  readonly path: string;
  /** Such as the type and the position. */
  readonly facts: readonly string[];
}

export interface PromptModel {
  readonly kind: 'prompt';
  readonly label: string;
  readonly before: string;
  /** The character under the caret. */
  readonly caret: string;
  readonly after: string;
  /** Shown while nothing is typed. */
  readonly hint?: string;
}

export interface KeyHint {
  readonly key: string;
  readonly text: string;
}

export type FooterModel =
  | PromptModel
  | {
      readonly kind: 'message';
      readonly text: string;
      readonly height: number;
      readonly isError: boolean;
    }
  | {
      readonly kind: 'hints';
      readonly hints: readonly KeyHint[];
      /** Whether hints that do not fit are dropped. Otherwise the line is cut, and ends in `…`. */
      readonly mayOmit?: boolean;
    };

/** Parts for which a small terminal has no room are absent. */
export interface Screen {
  readonly size: Size;
  readonly palette: Palette;
  readonly header?: HeaderModel;
  readonly tabs?: readonly TabLabel[];
  /** One pane, or two side by side. */
  readonly panes: readonly PaneModel[];
  readonly bodyHeight: number;
  /** A stopped program's code, where it is not beside the tree. */
  readonly code: readonly Line[];
  readonly progress: readonly Progress[];
  readonly menu?: MenuModel;
  readonly status?: StatusModel;
  readonly footer?: FooterModel;
}
