import { clip, quote } from '#core/text/escape.js';
import type { CsvLayout } from '#core/tree/record-file.js';
import { filledWidth, type CsvRow } from './row-parser.js';
import { couldBeHeader, SEPARATOR_LINE, takeSample, type HeadText, type Sample } from './sample.js';

const MAX_QUOTED_LENGTH = 30;

export interface CsvOptions {
  readonly delimiter?: string;
  /** Whether the first row is the header. If absent, the header's position is guessed. */
  readonly header?: boolean;
  /** How many lines to leave out. If given, no title or preamble is looked for. */
  readonly skip?: number;
}

export interface TableOptions extends CsvOptions {
  readonly defaultDelimiter: string;
  /** Whether the format was guessed from the content. */
  readonly isGuess: boolean;
}

interface FoundLayout {
  readonly layout: CsvLayout;
  /** The index in the text at which the records begin. */
  readonly start: number;
  /** False if the head is too short to show a whole row. */
  readonly hasRows: boolean;
  readonly assumptions: string[];
}

const quoted = (text: string) => quote(clip(text, MAX_QUOTED_LENGTH));
const unnamed = (column: number) => `column ${column + 1}`;

/** Numbers repeated names. The last column keeps its name, as the last duplicate wins in JSON. */
function distinctNames(names: readonly string[]): string[] {
  const lastColumns = new Map(names.map((name, column) => [name, column]));
  const taken = new Set(names);
  const numbers = new Map<string, number>();
  return names.map((name, column) => {
    if (lastColumns.get(name) === column) return name;
    let number = (numbers.get(name) ?? 0) + 1;
    while (taken.has(`${name}_${number}`)) number++;
    numbers.set(name, number);
    taken.add(`${name}_${number}`);
    return `${name}_${number}`;
  });
}

function namesIn({ cells }: CsvRow): string[] {
  return cells.slice(0, filledWidth(cells)).map((name, column) => name.trim() || unnamed(column));
}

function renamingNotices(written: readonly string[], names: readonly string[]): string[] {
  const column = names.findIndex((name, index) => name !== written[index]);
  if (column < 0) return [];
  return [
    `${quoted(written[column]!)} names several columns: the first is ${quoted(names[column]!)}`,
  ];
}

function headerNotices({ titles, table }: Sample, isFinal: boolean): string[] {
  if (titles[0]) {
    const text = quoted(titles[0].cells.join(' ').trim());
    if (titles.length === 1) return [`skipped the title ${text} (see --header)`];
    return [`skipped ${titles.length} rows above the header, from ${text} (see --skip)`];
  }
  if (table.length === 1 && isFinal) return ['took the only row as the header (see --no-header)'];
  const hasNumbers = table[0] && !couldBeHeader(table[0]);
  return hasNumbers ? ['took a row with numbers as the header (see --no-header)'] : [];
}

/** Finds the delimiter and the header, unless the options give them. */
export function findLayout(head: HeadText, options: TableOptions): FoundLayout {
  const preferred = options.defaultDelimiter;
  const [separatorLine = '', declared] = SEPARATOR_LINE.exec(head.text) ?? [];
  const given = options.delimiter ?? declared;
  const rest = { ...head, text: head.text.slice(separatorLine.length) };
  const mayHaveTitle = options.header === undefined && options.skip === undefined;
  const sample = takeSample(rest, { preferred, given, mayHaveTitle });
  const { delimiter, skipsSpaces, rows, table } = sample;

  const firstRow = options.header ? rows.find(({ isBlank }) => !isBlank) : table[0];
  const header = options.header === false ? undefined : firstRow;
  const written = header
    ? namesIn(header)
    : Array.from({ length: sample.width }, (_, column) => unnamed(column));
  const names = distinctNames(written);
  const headerWidth = header?.cells.length;
  // A sheet that has `,,,` above its header writes its blank lines that way.
  const above = header ? rows.slice(0, rows.indexOf(header)) : [];
  const skipsEmptyRows = above.some(({ cells, isBlank }) => !isBlank && filledWidth(cells) === 0);
  const isPlain = !skipsSpaces && !skipsEmptyRows && Buffer.byteLength(delimiter) === 1;

  const assumptions: string[] = [];
  if (skipsSpaces) assumptions.push('skipped the space after each comma (see --delimiter)');
  // A guessed table with tabs already gets the notice "assumed TSV".
  const isDefault = delimiter === preferred || (options.isGuess && delimiter === '\t');
  if (given === undefined && !isDefault) {
    assumptions.push(`assumed ${quote(delimiter)} between cells (see --delimiter)`);
  }
  if (options.header === undefined) assumptions.push(...headerNotices(sample, head.isFinal));
  return {
    layout: { kind: 'csv', delimiter, skipsSpaces, skipsEmptyRows, names, headerWidth, isPlain },
    start: separatorLine.length + (header?.end ?? 0),
    hasRows: firstRow !== undefined,
    assumptions: [...assumptions, ...renamingNotices(written, names)],
  };
}
