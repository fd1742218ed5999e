// The text of a row. A value is described for one of three places: an open row (`valueSpans`), a
// closed row (`closedSpans`), or inside the preview of another (`briefSpans`).
import { clip, escapeString, escapeText, isIdentifier, quote } from '../text/escape.js';
import { groupDigits } from '../text/numbers.js';
import { span, type Span } from '../text/spans.js';
import type { Tone } from '../text/theme.js';
import type { Key, Kind, Node } from './node.js';
import { PreviewBuilder } from './preview-builder.js';
import { glanceAt, wholeSizeOf } from './nodes.js';
import { identifyingFields } from './identifying-fields.js';

const SCALAR_TONES: Partial<Record<Kind, Tone>> = {
  string: 'string',
  number: 'number',
  bigint: 'number',
  boolean: 'boolean',
  null: 'null',
  undefined: 'null',
  symbol: 'symbol',
  function: 'function',
  date: 'date',
  regexp: 'regexp',
  hole: 'muted',
  notice: 'muted',
  fault: 'error',
  error: 'error',
};

/** How much of a value a preview shows. */
const MAX_BRIEF_LENGTH = 40;
const MIN_BYTES_AS_TEXT = 4;

/** Whether the node is shown by its text alone, and so needs no brackets, size or preview. */
export function isScalar(node: Node): boolean {
  return node.kind in SCALAR_TONES;
}

function isShownAsText(node: Node): boolean {
  return node.label !== undefined || isScalar(node);
}

/** A string that is cut has the mark in place of its closing quote. */
function quotedText(text: string, limit: number): string {
  return text.length > limit ? `"${escapeString(clip(text, limit))}` : quote(text);
}

function scalarText(node: Node, limit: number): string {
  const whole = node.text(limit + 1);
  if (node.kind === 'string') return quotedText(whole, limit);
  const text = escapeText(clip(whole, limit));
  switch (node.kind) {
    case 'bigint':
      return `${text}n`;
    case 'hole':
      return `<${text}>`;
    case 'fault':
      return `× ${text}`;
    case 'error':
      return escapeText(node.type) + (text && `: ${text}`);
    default:
      return text;
  }
}

function isPlain({ kind, type }: Node): boolean {
  return type === (kind === 'array' ? 'Array' : 'Object');
}

export function bracketsOf({ kind }: Node): readonly [open: string, close: string] {
  return kind === 'array' || kind === 'bytes' ? ['[', ']'] : ['{', '}'];
}

/** `3`, or `3+` while it is being read. */
export function sizeText(node: Node): string {
  const size = groupDigits(wholeSizeOf(node));
  return node.children?.growing ? `${size}+` : size;
}

function isEmpty({ children, previewed }: Node): boolean {
  if (previewed?.count) return false;
  return !children || (children.count === 0 && !children.growing);
}

/** A container's own text, such as a URL's address. The text of bytes is their content. */
function headingText(node: Node, limit: number): string {
  return node.kind === 'bytes' ? '' : escapeText(clip(node.text(limit + 1), limit));
}

/** `Map(3)`, or with a text of its own, `URL https://example.com/`. */
function headingSpans(node: Node, limit: number): Span[] {
  const type = span(escapeText(clip(node.type, limit)), isPlain(node) ? 'muted' : 'type');
  const text = headingText(node, limit);
  if (text && isPlain(node)) return [span(text, 'accent')];
  if (text) {
    // A class that describes itself often starts with its name: `Point(1, 2)`.
    const rest = text.startsWith(type.text) ? text.slice(type.text.length) : '';
    return [type, span(/^[ ({<[]/.test(rest) ? rest : ` ${text}`, 'accent')];
  }
  const hasSize = !node.activate && (node.kind !== 'object' || !isEmpty(node));
  return hasSize ? [type, span(`(${sizeText(node)})`, 'muted')] : [type];
}

/** The value that a wrapper holds, such as a promise's result. That node has no key. */
function heldValue({ previewed }: Node): Node | undefined {
  const first = previewed?.count === 1 ? previewed.at(0) : undefined;
  return first?.key.kind === 'root' ? first : undefined;
}

/** The start of a value that holds another: `Promise fulfilled → `. */
function holderSpans(node: Node, limit: number): Span[] {
  const type = span(escapeText(clip(node.type, limit)), 'type');
  return [...(node.text(1) ? headingSpans(node, limit) : [type]), span(' → ', 'muted')];
}

/** `Buffer(11) "hello world"`, for bytes that are text. Very few bytes may be text by chance. */
function bytesAsText(node: Node, limit: number): Span[] | undefined {
  if (node.kind !== 'bytes' || wholeSizeOf(node) < MIN_BYTES_AS_TEXT) return undefined;
  const text = node.text(limit + 1);
  if (text === '') return undefined;
  return [...headingSpans(node, limit), span(` ${quotedText(text, limit)}`, 'string')];
}

/** The value in a few cells, as shown inside a preview or a table. */
export function briefSpans(node: Node, limit = MAX_BRIEF_LENGTH): Span[] {
  if (isShownAsText(node)) return valueSpans(node, limit);
  if (isPlain(node) && node.text(1) === '') {
    const [open, close] = bracketsOf(node);
    return [span(isEmpty(node) ? open + close : `${open}…${close}`, 'muted')];
  }
  const held = heldValue(node);
  if (held && isShownAsText(held)) return [...holderSpans(node, limit), ...valueSpans(held, limit)];
  return bytesAsText(node, limit) ?? headingSpans(node, limit);
}

export function keySpans(key: Key, limit: number): Span[] {
  switch (key.kind) {
    case 'root':
      return [];
    case 'property': {
      const name = clip(key.name, limit);
      const isBare = isIdentifier(name) || /^[\w$@][\w$@./-]*$/.test(name);
      return [span(isBare ? escapeText(name) : quote(name), 'key')];
    }
    case 'index':
    case 'member':
      return [span(String(key.index), 'muted')];
    case 'symbol':
      return [span(`[${escapeText(clip(String(key.symbol), limit))}]`, 'symbol')];
    case 'private':
      return [span(escapeText(clip(key.name, limit)), 'symbol')];
    case 'label':
      return [span(escapeText(clip(key.text, limit)), 'accent')];
    case 'entry':
      if (isShownAsText(key.node)) return valueSpans(key.node, limit);
      return closedSpans(key.node, Math.min(limit, MAX_BRIEF_LENGTH));
  }
}

export function keySeparator(key: Key): string {
  if (key.kind === 'root') return '';
  return key.kind === 'entry' ? ' => ' : ': ';
}

/** The value without its contents: a whole scalar, or a container's heading. */
export function valueSpans(node: Node, limit: number): Span[] {
  if (node.label !== undefined) return [span(escapeText(clip(node.label, limit)))];
  if (isScalar(node)) return [span(scalarText(node, limit), SCALAR_TONES[node.kind])];
  if (!isEmpty(node) || node.activate) return headingSpans(node, limit);
  const empty = bracketsOf(node).join('');
  const heading = headingSpans(node, limit);
  if (headingText(node, 1)) return heading;
  return isPlain(node) ? [span(empty, 'muted')] : [...heading, span(` ${empty}`, 'muted')];
}

/** A child as shown in its parent's preview: `name: "ada"`, `1 => 2`, `ff`. */
function itemSpans(parent: Node, child: Node): Span[] {
  const { key } = child;
  if (parent.kind === 'bytes' && key.kind === 'index') {
    return [span(Number(child.text()).toString(16).padStart(2, '0'), 'number')];
  }
  const isListed = key.kind === 'index' || key.kind === 'member' || key.kind === 'label';
  if (isListed) return key.kind === 'label' ? briefSpans(child) : recordSpans(child);
  const name =
    key.kind === 'entry'
      ? briefSpans(key.node)
      : keySpans(key, MAX_BRIEF_LENGTH).map(({ text }) => span(text, 'muted'));
  const value = key.kind === 'entry' ? recordSpans(child) : briefSpans(child);
  return [...name, span(keySeparator(key), 'muted'), ...value];
}

/** A list's item by the fields that tell it from the others: `User {id: 1, name: "ada", …}`. */
function recordSpans(item: Node): Span[] {
  const isRecord = item.kind === 'object' && item.label === undefined && item.text(1) === '';
  const held = isRecord ? heldValue(item) : undefined;
  const record = held?.kind === 'object' ? held : item;
  const fields = isRecord && !item.activate ? identifyingFields(record) : [];
  if (fields.length === 0) return briefSpans(item);
  const preview = new PreviewBuilder(Infinity, ', ');
  for (const field of fields) preview.add(itemSpans(record, field));
  if (fields.length < (record.previewed ?? record.children)!.count) preview.markRest();
  const type = isPlain(item)
    ? []
    : [span(`${escapeText(clip(item.type, MAX_BRIEF_LENGTH))} `, 'type')];
  return [...type, span('{', 'muted'), ...preview.spans, span('}', 'muted')];
}

/** As many children as fill about `room` characters, in brackets. Empty if there is none to show. */
function previewSpans(node: Node, room: number): Span[] {
  const children = node.previewed ?? node.children;
  const preview = new PreviewBuilder(room, node.kind === 'bytes' ? ' ' : ', ');
  for (let index = 0; children && index < children.count; index++) {
    if (preview.isFull) {
      preview.markRest();
      break;
    }
    const child = glanceAt(children, index);
    // Unread getters, slots and groups come last, and would only say that they are unread.
    if (child.isMetadata && (child.kind === 'notice' || child.startsClosed)) break;
    preview.add(itemSpans(node, child));
  }
  if (preview.spans.length === 0) return [];
  const [open, close] = bracketsOf(node);
  return [span(open, 'muted'), ...preview.spans, span(close, 'muted')];
}

/** Only a plain object or array gets a preview. Any other value could contain its own wrapper. */
function heldSpans(held: Node, limit: number, room: number): Span[] {
  if (isShownAsText(held)) return valueSpans(held, limit);
  const preview = isPlain(held) ? previewSpans(held, room) : [];
  return preview.length > 0 ? preview : briefSpans(held);
}

/**
 * The value of a closed row: its heading and a preview. `limit` is the most characters of any one
 * text, and `room` about how many of the preview can be seen.
 */
export function closedSpans(node: Node, limit: number, room = limit): Span[] {
  if (isShownAsText(node)) return valueSpans(node, limit);
  const previewRoom = Math.max(1, Math.min(limit, room));
  const held = heldValue(node);
  if (held) return [...holderSpans(node, limit), ...heldSpans(held, limit, previewRoom)];
  if (isEmpty(node)) return valueSpans(node, limit);
  const text = bytesAsText(node, limit);
  if (text) return text;
  const preview = previewSpans(node, previewRoom);
  if (preview.length === 0) return headingSpans(node, limit);
  const heading = isPlain(node)
    ? [span(`(${sizeText(node)})`, 'muted')]
    : headingSpans(node, limit);
  return [...heading, span(' '), ...preview];
}
