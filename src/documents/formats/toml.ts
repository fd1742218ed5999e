import { library } from '../../support/libraries.js';
import { describeFaultInText, offsetInText, tooDeep } from '../faults.js';
import { MAX_RECURSIVE_DEPTH } from '../limits.js';
import type { Converted } from './format.js';
import { JsonWriter } from './json-writer.js';

/** How often a damaged document is cut shorter, to find a part that stands by itself. */
const MAX_CUTS = 8;

const STATEMENT_START = /^(?:\[|[\w"'-][^\n=]*=)/gm;

function parse(text: string): object {
  const options = { integersAsBigInt: true, maxDepth: MAX_RECURSIVE_DEPTH };
  return library('smol-toml').parse(text, options);
}

function floatAsJson(value: number): string {
  const written = Object.is(value, -0) ? '-0' : String(value);
  return /^-?\d+$/.test(written) ? `${written}.0` : written;
}

function scalarAsJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return floatAsJson(value);
  return JSON.stringify(value instanceof Date ? value.toISOString().replace('.000', '') : value);
}

/** Without recursion, since a dotted key nests as deep as it is long. */
function asJson(table: object, isFinished: boolean): Buffer {
  const writer = new JsonWriter();
  const pending: (string | { value: unknown })[] = [{ value: table }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') {
      writer.write(next);
      continue;
    }
    const { value } = next;
    if (typeof value !== 'object' || value instanceof Date) {
      writer.write(scalarAsJson(value));
      continue;
    }
    const isArray = Array.isArray(value);
    writer.write(isArray ? '[' : '{');
    if (value !== table || isFinished) pending.push(isArray ? ']' : '}');
    for (const [name, member] of Object.entries(value!).reverse()) {
      pending.push(',', { value: member }, isArray ? '' : `${JSON.stringify(name)}:`);
    }
  }
  return writer.finish();
}

/** The statements before the one that holds this offset. */
function parseBefore(text: string, offset: number): object {
  const lineEnd = text.indexOf('\n', offset);
  const lines = text.slice(0, lineEnd < 0 ? undefined : lineEnd);
  const starts = Array.from(lines.matchAll(STATEMENT_START), (match) => match.index);
  const cuts = new Set([lines.lastIndexOf('\n') + 1, ...starts.slice(-MAX_CUTS).reverse()]);
  for (const cut of cuts) {
    try {
      return parse(text.slice(0, cut));
    } catch {
      // The cut lies inside an array or string that spans lines.
    }
  }
  return {};
}

export function convertToml(source: string): Converted {
  const text = source.replaceAll('\r\n', '\n');
  try {
    return { json: asJson(parse(text), true) };
  } catch (error) {
    if (!(error instanceof library('smol-toml').TomlError)) throw error;
    const offset = offsetInText(text, error.line, error.column);
    const [message = ''] = error.message.replace(/^Invalid TOML document: /, '').split('\n', 1);
    const cause = message.includes('excessively nested') ? tooDeep(MAX_RECURSIVE_DEPTH) : message;
    const fault = describeFaultInText(cause, text, offset);
    return { json: asJson(parseBefore(text, offset), false), fault };
  }
}
