// Decides what an input is: empty, unreadable, in a known format, or in one to be guessed.

import { InputError } from '#core/errors.js';
import { withoutColorCodes } from './color-codes.js';
import { fileNameOf, opensEmpty, titleOf, type FormatName } from './formats/formats.js';
import { neededRewrite } from './detection/needed-rewrite.js';
import { HEAD_BYTES, headOf, type Head } from './input/head.js';
import type { Input } from './input/input.js';
import {
  RewrittenInput,
  WITHOUT_RECORD_SEPARATORS,
  type Rewrite,
} from './input/rewritten-input.js';
import { openByContent } from './detection/open-by-content.js';
import { EmptyInput, parseAs, parseCsv, type ParseOptions } from './parse-as.js';
import type { Opened } from './parsed-input.js';
import { describeUnreadable } from './detection/unreadable.js';

const YARN_HEADER = /^(?:#.*[\r\n]+){0,3}# yarn lockfile v1\s/;

/** Waits until the head has more than white space, or the input has ended. */
async function firstText(input: Input): Promise<Head> {
  for (;;) {
    const head = headOf(input);
    if (input.ended || input.bytes.size > HEAD_BYTES) return head;
    if (/\S/.test(withoutColorCodes(head.text))) return head;
    await input.arrival();
  }
}

async function openBlank(input: Input, options: ParseOptions): Promise<Opened> {
  if (input.failure !== undefined) throw new InputError(input.failure);
  const format = options.chosen ?? options.named;
  if (!format || !opensEmpty(format)) throw new EmptyInput();
  return { input, parsed: await parseAs(input, format, options) };
}

/** The format, if it needs no guess. A `.json` file does: it may be JSON5 or JSON Lines. */
function knownFormat(head: Head, options: ParseOptions): FormatName | undefined {
  const { chosen, named, strict, interpretsLines, path = '' } = options;
  if (chosen || strict) return chosen ?? 'json';
  const mayBeYarn = named === undefined && (interpretsLines || fileNameOf(path).endsWith('.lock'));
  if (mayBeYarn && YARN_HEADER.test(head.text)) return 'yarn';
  const isTable = options.delimiter !== undefined || options.header !== undefined;
  if (isTable && (named === undefined || named === 'jsonl')) return 'csv';
  return named === 'json' ? undefined : named;
}

async function openRewritten(
  original: Input,
  rewrite: Rewrite,
  options: ParseOptions,
): Promise<Opened> {
  const input = new RewrittenInput(original, rewrite);
  // A sequence is a list even if it has one value, and a damaged value does not end it.
  const named = rewrite === WITHOUT_RECORD_SEPARATORS ? 'jsonl' : options.named;
  try {
    return await parseInput(input, { ...options, named });
  } catch (error) {
    input.close();
    throw error;
  }
}

export async function parseInput(input: Input, options: ParseOptions): Promise<Opened> {
  const head = await firstText(input);
  if (head.isFinal && !/\S/.test(head.text)) return openBlank(input, options);
  const known = knownFormat(head, options);
  // Only CSV takes --skip, so input of no known format is assumed to be CSV, with a notice.
  const assumesCsv = options.skip !== undefined && (known ?? options.named) === undefined;
  const format = assumesCsv ? 'csv' : known;
  const refusal = describeUnreadable(head.bytes, format);
  if (refusal) throw new InputError(refusal);
  if (options.skip !== undefined && format !== 'csv' && format !== 'tsv') {
    const isLog = !options.chosen && fileNameOf(options.path ?? '').endsWith('.log');
    const title = titleOf(isLog ? 'log' : (format ?? 'json'));
    throw new InputError(`--skip is for CSV, and this is ${title} (see --format)`);
  }
  const rewrite = neededRewrite(input, head, format, options);
  if (rewrite) return openRewritten(input, rewrite, options);
  if (assumesCsv) return { input, parsed: await parseCsv(input, options, 'guess') };
  if (format === undefined) return openByContent(input, options);
  return { input, parsed: await parseAs(input, format, options) };
}
