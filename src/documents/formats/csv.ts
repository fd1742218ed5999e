import { library } from '../../support/libraries.js';
import { clip, quote } from '../../text/escape.js';
import { describeFaultInText } from '../faults.js';
import { filledWidth, findLayout, SEPARATOR_LINE } from './csv-layout.js';
import type { Converted } from './format.js';
import { JsonWriter } from './json-writer.js';

/** A header as people type it: `id, name, city`. */
const SPACED_HEADER = /^[^,;\t\n]*(?:, [^,;\t\n]*)+\n[^,;\t\n]*,/;

/** The parser would not see the quotes of a cell that begins with a space. */
function withoutSpacesAfterCommas(text: string): string {
  return text.replace(/(?<=^|,|, )(?:"[^"]*")+|(?<=,) /gm, (found) => (found === ' ' ? '' : found));
}

function record(header: readonly string[], cells: readonly string[]): string {
  const members: string[] = [];
  const width = Math.max(header.length, filledWidth(cells));
  for (let column = 0; column < width; column++) {
    const key = header[column] ?? `"column ${column + 1}"`;
    members.push(`${key}:${JSON.stringify(cells[column] ?? '')}`);
  }
  return `{${members.join(',')}}`;
}

/** The header's cells as JSON keys. */
function keysOf(cells: readonly string[]): string[] {
  const names = cells.slice(0, filledWidth(cells));
  return names.map((name, column) => JSON.stringify(name.trim() || `column ${column + 1}`));
}

/** A table as an array of objects. Every cell is a string, as it was typed. */
export function convertCsv(whole: string, usualDelimiter = ','): Converted {
  const lines = whole.replace(/\r\n?/g, '\n');
  const isSpaced = SPACED_HEADER.test(lines);
  const source = isSpaced ? withoutSpacesAfterCommas(lines) : lines;
  const [separatorLine = '', declared] = SEPARATOR_LINE.exec(source) ?? [];
  const text = source.slice(separatorLine.length);
  const { delimiter, titleRows } = findLayout(text, usualDelimiter, declared);
  const assumptions = isSpaced ? ['skipped the space after each comma'] : [];
  if (declared === undefined && delimiter !== usualDelimiter) {
    assumptions.push(`assumed ${quote(delimiter)} between cells`);
  }

  const writer = new JsonWriter();
  let header: string[] | undefined;
  let skipped = 0;
  let records = 0;
  let fault: string | undefined;
  writer.write('[');
  library('papaparse').parse<string[]>(text, {
    delimiter,
    newline: '\n',
    // The fast mode splits all lines at once, which takes several times the memory.
    fastMode: false,
    step({ data: cells, errors: [error] }, parser) {
      if (error) {
        const cause = error.code === 'MissingQuotes' ? 'is never closed' : 'has text after its end';
        const offset = separatorLine.length + (error.index ?? 1) - 1;
        fault = describeFaultInText(`a quoted cell ${cause}`, source, offset);
        parser.abort();
      } else if (filledWidth(cells) === 0) {
        return;
      } else if (skipped < titleRows) {
        if (skipped++ === 0) assumptions.push(`skipped the title ${quote(clip(cells[0]!, 30))}`);
      } else if (header) {
        writer.write((records++ > 0 ? ',' : '') + record(header, cells));
      } else {
        header = keysOf(cells);
      }
    },
  });
  if (fault === undefined) writer.write(']');
  if (header && records === 0) assumptions.push('took the only row as the header');
  return { json: writer.finish(), fault, assumptions };
}
