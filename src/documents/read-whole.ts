import { InputError } from '../support/errors.js';
import { ROOT_KEY } from '../tree/nodes.js';
import { holdsOnlyDamage } from './faults.js';
import type { Converted, Parsed, ValueNodeMaker } from './formats/format.js';
import { wholeFormat } from './formats/formats.js';
import { fitsHeap } from './heap.js';
import { readRange } from './input/bytes.js';
import type { Input } from './input/input.js';
import { JsonDocument } from './json/json-document.js';
import { describeSize } from './limits.js';

function withNodes({ json, fault, assumptions }: Converted): Parsed {
  const bytes = typeof json === 'string' ? Buffer.from(json) : json;
  const document = JsonDocument.of(bytes, { linesUntilText: Infinity, fault });
  // Nested too deep, say. The line and column are left out: the user has never seen this JSON.
  if (fault === undefined && document.fault !== undefined) {
    throw new InputError(document.fault.split(' at line ', 1)[0]);
  }
  return { root: document.root(ROOT_KEY), fault, assumptions };
}

/** Stands in for the number of values, on which a parser's memory depends more than on the size. */
function countMarks(content: Buffer): number {
  const isMark = new Uint8Array(256);
  for (const byte of Buffer.from('\n,.:<=[{')) isMark[byte] = 1;
  let count = 0;
  for (let index = 0; index < content.length; index++) count += isMark[content[index]!]!;
  return count;
}

/** A parser can run out of stack, or of room in a string or a Map. */
function withinEngineLimits<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`is beyond what its parser can read: ${error.message}`);
  }
}

/** Waits for all of the input and parses it, or refuses as soon as it is too large. */
export async function readWhole(
  input: Input,
  name: Parameters<typeof wholeFormat>[0],
  valueNode: ValueNodeMaker,
): Promise<Parsed> {
  const { title, maxBytes, heap, read } = wholeFormat(name);
  const { bytes } = input;
  while (!input.ended && bytes.size <= maxBytes) await input.arrival();
  if (bytes.size > maxBytes) {
    throw new InputError(`is larger than the limit of ${describeSize(maxBytes)} for ${title}`);
  }
  if (input.failure !== undefined) throw new InputError(input.failure);
  const content = readRange(bytes, 0, bytes.size);
  const [perByte, perMark] = heap;
  if (!fitsHeap(content.length * perByte + countMarks(content) * perMark)) {
    const remedy = 'raise --max-old-space-size in NODE_OPTIONS';
    throw new InputError(`is too large to read as ${title} in this much memory: ${remedy}`);
  }
  const result = withinEngineLimits(() => read(content, valueNode));
  const parsed = 'json' in result ? withNodes(result) : result;
  if (parsed.fault !== undefined && holdsOnlyDamage(parsed.root)) {
    throw new InputError(parsed.fault);
  }
  return parsed;
}
