// Decodes bytes as text or JSON.
import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import type { Task } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';
import { labelKey } from '#core/tree/nodes.js';
import type { Reader } from './reader.js';

const SNIFFED_BYTES = 1024;
const CHUNK_BYTES = 65_536;
const MAX_CHARACTER_BYTES = 4;
/** Well within the longest string that V8 can make. */
const MAX_DECODED_BYTES = 256 * 2 ** 20;

/** Control characters that mark data as binary. 0x1b is allowed, for colour codes. */
const BINARY = /[\0-\x08\x0e-\x1a\x1c-\x1f\x7f]/;

const isContinuation = (byte: number | undefined) => byte !== undefined && byte >> 6 === 0b10;

/** About the first `length` bytes, ending with a whole character. */
function startOf(bytes: Uint8Array, length: number): Buffer {
  let end = Math.min(length, bytes.length);
  while (end < length + MAX_CHARACTER_BYTES && isContinuation(bytes[end])) end++;
  return Buffer.from(bytes.buffer, bytes.byteOffset, end);
}

/** Whether the first bytes are UTF-8 text. */
export function holdsText(bytes: Uint8Array): boolean {
  if (bytes.length === 0) return false;
  const start = startOf(bytes, SNIFFED_BYTES);
  return isUtf8(start) && !BINARY.test(start.toString('latin1'));
}

export function bytesText(bytes: Uint8Array, limit = Infinity): string {
  return startOf(bytes, Math.min(limit * MAX_CHARACTER_BYTES, MAX_DECODED_BYTES)).toString();
}

export function* bytesTextChunks(bytes: Uint8Array): Iterable<string> {
  const decoder = new StringDecoder();
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield decoder.write(bytes.subarray(start, start + CHUNK_BYTES));
  }
  yield decoder.end();
}

/** If the text is a JSON object or array, nodes that keep its numbers as written. */
function jsonIn(reader: Reader, text: string, key: Key): Node | undefined {
  const json = text.replace(/^\ufeff/, '');
  return /^\s*[[{]/.test(json) ? reader.settings.parseJson?.(json, key) : undefined;
}

/** A node of the decoded JSON or text, or else of the bytes themselves. */
export function decodedNode(reader: Reader, bytes: Buffer, key: Key): Node {
  if (bytes.length > 0 && !holdsText(bytes)) return reader.node(bytes, key);
  const text = bytesText(bytes);
  return jsonIn(reader, text, key) ?? reader.node(text, key);
}

/** What `(` adds to bytes that hold text. */
export function* decodedRows(reader: Reader, bytes: Uint8Array): Task<Node[]> {
  const text = bytesText(bytes);
  const note = bytes.length > MAX_DECODED_BYTES ? 'the first 256 MiB' : undefined;
  return [jsonIn(reader, text, labelKey('JSON')) ?? reader.node(text, labelKey('text'), { note })];
}
