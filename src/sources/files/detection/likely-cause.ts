import { isUtf8 } from 'node:buffer';
import { looksLikeHtml } from './evidence.js';
import type { FormatName } from '../formats/formats.js';
import { readRange, type Bytes } from '../input/bytes.js';
import { decodeText, wholeCharacters } from '../input/utf8.js';
import { orUndefined } from '#core/errors.js';

const SAMPLE_BYTES = 2 ** 20;

function likelyCause(bytes: Bytes, format: FormatName | undefined): string | undefined {
  const head = readRange(bytes, 0, SAMPLE_BYTES);
  const text = decodeText(head);
  if (/^\ufeff?```/m.test(text)) return 'the file has a Markdown code fence: remove the ``` lines';
  if (format !== 'html' && looksLikeHtml(text)) return 'this is HTML: try --format html';
  if (!isUtf8(wholeCharacters(head))) {
    return 'the file is not in UTF-8: name its code page with --encoding';
  }
  return format === undefined ? '--format text shows it as lines' : undefined;
}

/** Adds a likely cause, such as a wrong encoding, to a syntax error. A guess has no `format`. */
export function withLikelyCause(
  fault: string,
  bytes: Bytes,
  format: FormatName | undefined,
): string {
  // Only a syntax error has an excerpt below its first line.
  const lineEnd = fault.indexOf('\n');
  if (lineEnd < 0) return fault;
  // The read fails if the file has changed since.
  const cause = orUndefined(() => likelyCause(bytes, format));
  return cause ? `${fault.slice(0, lineEnd)} (${cause})${fault.slice(lineEnd)}` : fault;
}
