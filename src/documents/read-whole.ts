import { ROOT_KEY } from '../tree/nodes.js';
import { convertCsv } from './formats/csv.js';
import type { ValueNodeMaker } from './formats/format.js';
import { isWholeFormat, type FormatName } from './formats/formats.js';
import { parseWhole } from './formats/parse-whole.js';
import { readRange } from './input/bytes.js';
import type { Input } from './input/input.js';
import { byteOrderMarkLength, decodeText } from './input/utf8.js';
import { JsonDocument } from './json/json-document.js';
import type { Reading } from './reading.js';

export async function readWhole(
  input: Input,
  name: FormatName,
  valueNode: ValueNodeMaker,
): Promise<Reading> {
  if (isWholeFormat(name)) return parseWhole(input, name, { valueNode });
  while (!input.ended) await input.arrival();
  const content = readRange(input.bytes, 0, input.bytes.size);
  const text = decodeText(content, byteOrderMarkLength(content));
  const { json, fault, assumptions } = name === 'tsv' ? convertCsv(text, '\t') : convertCsv(text);
  const document = JsonDocument.of(Buffer.from(json), { linesUntilText: Infinity, fault });
  return { root: document.root(ROOT_KEY), fault, assumptions };
}
