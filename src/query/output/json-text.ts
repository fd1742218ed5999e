// Taking JSON apart as text, so that every number and string stays as it was written.
import type { Field } from '../fields.js';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_FILLER = new RegExp(String.raw`(${STRING})|\s+|,(?=\s*[\]}])`, 'g');
/** White space outside strings is always next to punctuation. */
const MAYBE_FILLER = /[,:[{]\s|\s[,:\]}]|,[\]}]/;
const STRING_OR_PUNCTUATION = new RegExp(String.raw`${STRING}|[,:[\]{}]`, 'g');

/** Without white space and trailing commas. */
export function compact(json: string): string {
  return MAYBE_FILLER.test(json) ? json.replace(STRING_OR_FILLER, '$1') : json;
}

export function stringValue(json: string): string {
  return json.includes('\\') ? (JSON.parse(json) as string) : json.slice(1, -1);
}

/** The names and JSON of a compact object's members, or the indexes and JSON of an array's. */
export function entriesOf(json: string): [name: string, json: string][] {
  const entries: [string, string][] = [];
  if (json.length <= 2 || !/^[[{]/.test(json)) return entries;
  let depth = 0;
  let start = 1;
  let name: string | undefined;
  STRING_OR_PUNCTUATION.lastIndex = 1;
  while (STRING_OR_PUNCTUATION.test(json)) {
    const at = STRING_OR_PUNCTUATION.lastIndex - 1;
    const mark = json[at];
    if (mark === '[' || mark === '{') depth++;
    if (mark === ']' || mark === '}') depth--;
    const endsPart = depth < 0 || (depth === 0 && (mark === ',' || mark === ':'));
    if (!endsPart) continue;
    const part = json.slice(start, at);
    if (mark === ':') name = stringValue(part);
    else entries.push([name ?? String(entries.length), part]);
    start = at + 1;
  }
  return entries;
}

/** The JSON of each field in a compact record, where it has that field. */
export function fieldsIn(json: string, fields: readonly Field[]): (string | undefined)[] {
  const top = entriesOf(json);
  return fields.map((field) => {
    let found: string | undefined = json;
    for (const [depth, step] of field.entries()) {
      const entries: typeof top = depth === 0 ? top : entriesOf(found ?? '');
      found = entries.findLast(([name]) => name === String(step))?.[1];
    }
    return found;
  });
}
