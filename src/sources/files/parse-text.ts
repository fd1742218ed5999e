import type { Key, Node } from '#core/tree/node.js';
import { JsonDocument } from './json/json-document.js';
import { stringNode } from './nodes/string-node.js';

/** Exact nodes for a text that is one JSON value or several. */
export function jsonNode(text: string, key: Key): Node | undefined {
  const document = JsonDocument.of(Buffer.from(text), { linesUntilText: Infinity });
  return document.fault === undefined && document.topCount > 0 ? document.root(key) : undefined;
}

/** A command's output as JSON, or else as its lines, or as a string if it is one line. */
export function parseText(text: string, key: Key): Node {
  const json = jsonNode(text, key);
  // Numbers side by side, as from `wc`, are a line of text and not a list.
  const isRowOfWords = /^[^"[{]*\S[ \t]+\S[^"[{]*$/.test(text.slice(0, 200));
  if (json && !isRowOfWords) return json;
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  return lines.length === 1 ? stringNode(key, lines[0]!) : jsonNode(JSON.stringify(lines), key)!;
}
