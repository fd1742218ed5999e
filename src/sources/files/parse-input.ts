// Decides what an input is: empty, unreadable, in a known format, or in one to be guessed.

import { InputError } from '#core/errors.js';
import { withoutColorCodes } from './color-codes.js';
import { opensEmpty, type FormatName } from './formats/formats.js';
import { beginsWithSection, isColoredJson } from './detection/guess-format.js';
import { HEAD_BYTES, headOf, type Head } from './input/head.js';
import type { Input } from './input/input.js';
import { UncoloredInput } from './input/uncolored-input.js';
import { openByContent } from './detection/open-by-content.js';
import { EmptyInput, parseAs, type ParseOptions } from './parse-as.js';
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

async function openUncolored(colored: Input, options: ParseOptions): Promise<Opened> {
  const input = new UncoloredInput(colored);
  try {
    return await parseInput(input, options);
  } catch (error) {
    input.close();
    throw error;
  }
}

/** The format, if it needs no guess. A `.json` file does: it may be JSON5 or JSON Lines. */
function knownFormat(head: Head, options: ParseOptions): FormatName | undefined {
  const { chosen, named, strict, interpretsLines } = options;
  if (chosen || strict) return chosen ?? 'json';
  if (interpretsLines && named === undefined && YARN_HEADER.test(head.text)) return 'yarn';
  const isTable = options.delimiter !== undefined || options.header !== undefined;
  if (isTable && (named === undefined || named === 'jsonl')) return 'csv';
  const staysLines = named === 'ini' && !interpretsLines && !beginsWithSection(head.text);
  return named === 'json' || staysLines ? undefined : named;
}

export async function parseInput(input: Input, options: ParseOptions): Promise<Opened> {
  const head = await firstText(input);
  if (head.isFinal && !/\S/.test(head.text)) return openBlank(input, options);
  const format = knownFormat(head, options);
  const refusal = describeUnreadable(head.bytes, format);
  if (refusal) throw new InputError(refusal);
  const mayBeJson = !options.strict && (format ?? 'json') === 'json';
  if (mayBeJson && isColoredJson(head, (format ?? options.named) === 'json')) {
    return openUncolored(input, options);
  }
  if (format === undefined) return openByContent(input, options);
  return { input, parsed: await parseAs(input, format, options) };
}
