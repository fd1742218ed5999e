// Reads an input in a format that has to be parsed in one piece.
import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, messageOf } from '#core/errors.js';
import type { Progress } from '#core/task.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { holdsOnlyError } from '../faults.js';
import type { Converted, Parsed, ValueNodeMaker } from './format.js';
import { fileNameOf, titleOf, type WholeFormatName } from './formats.js';
import { parserOf } from './parsers.js';
import { parseInSlices, type ParseWork } from './sliced-parse.js';
import { requireHeap, MIN_HEAP_CHECK_LENGTH } from '../memory.js';
import { readRange } from '../input/bytes.js';
import type { Input } from '../input/input.js';
import { byteOrderMarkLength, decodeText, STRAY_BYTES_ASSUMPTION } from '../input/utf8.js';
import { JsonDocument } from '../json/json-document.js';
import { limitText, LimitError, MAX_FORMAT_BYTES } from '../limits.js';
import type { ParsedInput } from '../parsed-input.js';
import { library } from '#core/runtime/libraries.js';

/** About how many bytes of heap a byte of `v8.serialize` output becomes. */
const HEAP_PER_V8_BYTE = 24;

interface WholeOptions {
  readonly valueNode: ValueNodeMaker;
  readonly path?: string;
  /** Present if the formats are guesses. Reads the input in another way, if all are rejected. */
  readonly fallback?: (reason: string) => Promise<ParsedInput>;
}

function readText({ bytes }: Input, format: WholeFormatName) {
  const content = readRange(bytes, 0, bytes.size);
  requireHeap(titleOf(format), content.length * (isAscii(content) ? 1 : 2));
  const text = decodeText(content, byteOrderMarkLength(content));
  return { text, assumptions: isUtf8(content) ? [] : [STRAY_BYTES_ASSUMPTION] };
}

function deserialize(bytes: Buffer): unknown {
  try {
    return library('node:v8').deserialize(bytes);
  } catch (error) {
    throw new InputError(`is not a v8.serialize dump that this Node reads: ${messageOf(error)}`);
  }
}

function withNodes({ json, ...findings }: Converted): Parsed {
  const { fault } = findings;
  const document = JsonDocument.of(json, { linesUntilText: Infinity, fault });
  // A limit such as depth. The line and column are left out: the user has never seen this JSON.
  if (fault === undefined && document.fault !== undefined) {
    throw new LimitError(document.fault.split(' at line ', 1)[0]);
  }
  return { ...findings, root: document.root(ROOT_KEY) };
}

function* parseAs(
  input: Input,
  format: WholeFormatName,
  { valueNode, path = '', fallback }: WholeOptions,
): Generator<Progress, Parsed> {
  const title = titleOf(format);
  const { size } = input.bytes;
  if (format === 'v8') {
    requireHeap(title, size * HEAP_PER_V8_BYTE);
    return { root: valueNode(deserialize(readRange(input.bytes, 0, size)), ROOT_KEY) };
  }
  const { text, assumptions } = readText(input, format);
  const parsing = parserOf(format)(text, { fileName: fileNameOf(path), isGuess: !!fallback });
  let step = parsing.next();
  for (; !step.done; step = parsing.next()) {
    if (step.value >= MIN_HEAP_CHECK_LENGTH) requireHeap(title);
    yield { label: `Parsing ${title}`, done: step.value, total: text.length };
  }
  const parsed = 'json' in step.value ? withNodes(step.value) : step.value;
  return { ...parsed, assumptions: [...assumptions, ...(parsed.assumptions ?? [])] };
}

function throwIfOnlyError(parsed: Parsed): Parsed {
  const { fault, root } = parsed;
  if (fault !== undefined && holdsOnlyError(root)) throw new InputError(fault);
  return parsed;
}

/** A syntax error rejects a guess, except in XML, whose parser makes that decision itself. */
function rejectionOf(format: WholeFormatName, { fault, rejection }: Parsed): string | undefined {
  return format === 'xml' ? rejection : (rejection ?? fault?.split('\n', 1)[0]);
}

function* parseFirst(
  input: Input,
  formats: readonly WholeFormatName[],
  options: WholeOptions,
): ParseWork {
  const { fallback } = options;
  if (!fallback) return throwIfOnlyError(yield* parseAs(input, formats[0]!, options));
  const reasons: string[] = [];
  for (const format of formats) {
    const parsed = yield* parseAs(input, format, options);
    const reason = rejectionOf(format, parsed);
    if (reason === undefined) {
      const notice = `assumed ${titleOf(format)} (see --format)`;
      return { ...throwIfOnlyError(parsed), assumptions: [notice, ...(parsed.assumptions ?? [])] };
    }
    reasons.push(`not read as ${titleOf(format)}: ${reason}`);
  }
  return fallback(reasons[0]!);
}

/** A parser can run out of stack, or of room in a string or a Map. */
function* catchingRangeErrors(work: ParseWork): ParseWork {
  try {
    return yield* work;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new LimitError(`is beyond what its parser can read: ${error.message}`);
  }
}

/**
 * Waits for all of the input and parses it, or throws as soon as it is too large. Guessed formats
 * are tried in turn. A slow parse resolves with a placeholder and continues in the background.
 */
export async function parseWhole(
  input: Input,
  format: WholeFormatName | readonly WholeFormatName[],
  options: WholeOptions,
): Promise<ParsedInput> {
  const formats = [format].flat();
  const mostPermissive = formats.reduce((best, each) =>
    MAX_FORMAT_BYTES[each] > MAX_FORMAT_BYTES[best] ? each : best,
  );
  const maxBytes = MAX_FORMAT_BYTES[mostPermissive];
  const { bytes } = input;
  while (!input.ended && bytes.size <= maxBytes) await input.arrival();
  if (bytes.size > maxBytes) {
    const limit = `${limitText(maxBytes)} for ${titleOf(mostPermissive)}`;
    throw new LimitError(`is larger than ${limit}: --format text opens it as lines`);
  }
  if (input.failure !== undefined) throw new InputError(input.failure);
  const fitting = formats.filter((each) => bytes.size <= MAX_FORMAT_BYTES[each]);
  return parseInSlices(catchingRangeErrors(parseFirst(input, fitting, options)));
}
