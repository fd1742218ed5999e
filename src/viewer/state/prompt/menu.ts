// How a prompt's completions are arranged above the status line.
import { escapeText } from '#core/text/escape.js';
import { fitText, textWidth } from '#core/text/width.js';
import { MAX_CHOICE_ROWS, type Menu, type Prompt } from './prompt.js';

const MAX_MENU_ROWS = 4;
const MAX_CANDIDATE_WIDTH = 38;

interface MenuGrid {
  readonly rows: readonly (readonly { readonly text: string; readonly isChosen: boolean }[])[];
  readonly cellWidth: number;
  /** How many candidates come after those in the rows. */
  readonly more: number;
}

/** The rows that hold the chosen candidate. */
export function menuGrid({ candidates, chosen }: Menu, width: number): MenuGrid {
  const cells = candidates.map((each, index) => ({
    text: fitText(escapeText(each), MAX_CANDIDATE_WIDTH),
    isChosen: index === chosen,
  }));
  const cellWidth = cells.reduce((widest, { text }) => Math.max(widest, textWidth(text)), 0) + 2;
  const perRow = Math.max(1, Math.floor(width / cellWidth));
  const capacity = perRow * MAX_MENU_ROWS;
  const first = Math.floor(Math.max(0, chosen) / capacity) * capacity;
  const end = Math.min(cells.length, first + capacity);
  const rows = [];
  for (let start = first; start < end; start += perRow) {
    rows.push(cells.slice(start, start + perRow));
  }
  return { rows, cellWidth, more: cells.length - end };
}

/** The lines that a prompt wants for its choices, its completions or its preview. */
export function menuHeight(prompt: Prompt | undefined, width: number): number {
  // Always as many, so that the best choice stays in one place while the list narrows.
  if (prompt?.question.choices) return 1 + MAX_CHOICE_ROWS;
  if (!prompt?.menu) return prompt?.question.preview ? 1 : 0;
  const { rows, more } = menuGrid(prompt.menu, width);
  return rows.length + (more > 0 ? 1 : 0);
}
