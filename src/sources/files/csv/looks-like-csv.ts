import { isBlank } from './row-parser.js';
import {
  hasNumbersUnderNames,
  MIN_REGULARITY,
  SEPARATOR_LINE,
  takeSample,
  type HeadText,
  type Sample,
} from './sample.js';

/** Under a title, fewer rows of words than this may as well be lines of text. */
const MIN_TITLED_ROWS = 3;

/** Log lines are regular too, but a header has no time of day, JSON or colour code. */
const NO_HEADER = /\d:\d\d:\d\d|\{\s*["']|\x1b/;
/** What no title has: JSON, colour codes, or the opening of a block or a call. */
const LOG_OR_CODE = /\{\s*["']|\x1b|[[{(]\s*$/;
const PAIR = /(?:^|\s)[\w.]+=/;

/** A space follows the delimiter in prose and in `web-1 | ready`, but also in typed tables. */
function isProse({ table, width, skipsSpaces }: Sample): boolean {
  const isSpaced = ({ cells }: Sample['table'][number]) => cells[1]?.startsWith(' ');
  if (!skipsSpaces && !table.every(isSpaced)) return false;
  const hasOneWordNames = table[0]!.cells.every((name) => /^\S+$/.test(name.trim()));
  return !hasNumbersUnderNames(table) && !(width > 2 && hasOneWordNames);
}

/** Whether text of an unknown format is very likely a table. */
export function looksLikeCsv(head: HeadText): boolean {
  if (SEPARATOR_LINE.test(head.text)) return true;
  const sample = takeSample(head, { preferred: ',', mayHaveTitle: true });
  const { table, titles, width, regularity, delimiter } = sample;
  const minRows = titles.length === 0 || hasNumbersUnderNames(table) ? 2 : MIN_TITLED_ROWS;
  if (table.length < minRows || regularity < MIN_REGULARITY) return false;
  // Under lines of text, bars are more often markup than delimiters.
  if (titles.length > 0 && delimiter === '|' && !hasNumbersUnderNames(table)) return false;
  if (titles.some(({ cells }) => LOG_OR_CODE.test(cells.join(delimiter)))) return false;
  const header = table[0]!.cells;
  if (header.length < 2 || NO_HEADER.test(header.join(delimiter))) return false;
  if (table.slice(0, 2).every(({ cells }) => PAIR.test(cells.join(delimiter)))) return false;
  // Source code ends its lines in semicolons, and begins them with tabs.
  const isInUse = (_: unknown, column: number) =>
    table.some(({ cells }) => !isBlank(cells[column] ?? ''));
  return Array.from({ length: width }).filter(isInUse).length > 1 && !isProse(sample);
}
