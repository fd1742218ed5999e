// Valid JSON to the value that a file's node has: with BigInts, NaN and trailing commas.
import { numberValue } from '#sources/files/numbers.js';

/** Sixteen `\d` in a row match faster in V8 than `\d{16}`. */
export const MAYBE_UNSAFE_INTEGER = new RegExp(String.raw`(?<![\w".])${String.raw`\d`.repeat(16)}`);
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}"]+/g;
const WORDS: Record<string, unknown> = { true: true, false: false, null: null };

function scalarOf(token: string): unknown {
  if (token.startsWith('"')) return JSON.parse(token);
  return token in WORDS ? WORDS[token] : numberValue(token);
}

/** An object is first collected as its keys and values in turn. */
function objectOf(items: readonly unknown[]): object {
  const entries = Array.from({ length: items.length / 2 }, (_, index) => {
    return [items[2 * index] as string, items[2 * index + 1]] as const;
  });
  return Object.fromEntries(entries);
}

function parseByTokens(json: string): unknown {
  const outer: unknown[][] = [];
  let items: unknown[] = [];
  for (const token of json.match(TOKEN) ?? []) {
    if (token === '[' || token === '{') {
      outer.push(items);
      items = [];
    } else if (token === ']' || token === '}') {
      const value = token === ']' ? items : objectOf(items);
      items = outer.pop() ?? [];
      items.push(value);
    } else {
      items.push(scalarOf(token));
    }
  }
  return items[0];
}

export function parseJson(json: string): unknown {
  if (!json.startsWith('"') && MAYBE_UNSAFE_INTEGER.test(json)) return parseByTokens(json);
  try {
    return JSON.parse(json);
  } catch {
    return parseByTokens(json);
  }
}
