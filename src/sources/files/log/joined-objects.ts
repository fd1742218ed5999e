// `web | {"a":1}{"a":2}` is two records, written without a line break between them. The index has
// one row for each line of text, so such a line is split before it is indexed.
import { orUndefined } from '#core/errors.js';
import type { Rewrite } from '../input/rewritten-input.js';
import { JSON_START, MAX_LINE_LENGTH } from './log-line.js';
import { lineFields } from './text-line.js';

const ADJACENT_OBJECTS = /\} ?\{"/;
const STRING_OR_BRACE = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}]/g;

/** The objects that stand side by side at the start of the text, and then the rest of it. */
function splitObjects(text: string): { objects: string[]; rest: string } {
  const objects: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of text.matchAll(STRING_OR_BRACE)) {
    if (token === '{') depth++;
    if (token !== '}' || --depth > 0) continue;
    const object = text.slice(start, index + 1);
    if (!orUndefined(() => JSON.parse(object) as object)) break;
    objects.push(object.trimStart());
    start = index + 1;
  }
  return { objects, rest: text.slice(start) };
}

function splitLine(line: string): string {
  const start =
    ADJACENT_OBJECTS.test(line) && line.length <= MAX_LINE_LENGTH ? line.search(JSON_START) : -1;
  const prefix = line.slice(0, Math.max(start, 0));
  // Without a prefix, the index itself tells the objects apart.
  if (prefix.trim() === '') return line;
  // After a sentence, as in `INFO changed {…} {…}`, they are about one event.
  if (/\S/.test(lineFields(prefix)?.message ?? '')) return line;
  const { objects, rest } = splitObjects(line.slice(start));
  return objects.length < 2 ? line : objects.map((object) => prefix + object).join('\n') + rest;
}

export const ONE_OBJECT_A_LINE: Rewrite = {
  assumption: 'split lines that hold several JSON objects',
  apply: (text) =>
    ADJACENT_OBJECTS.test(text) ? text.split('\n').map(splitLine).join('\n') : text,
  heldBack(text) {
    const length = text.length - text.lastIndexOf('\n') - 1;
    return length > MAX_LINE_LENGTH ? 0 : length;
  },
};
