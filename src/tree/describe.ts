// The text of a row: its key, its value, and the preview of a closed container.
import { clip, escapeString, escapeText, head, isIdentifier, quote } from '../text/escape.js';
import { groupDigits } from '../text/numbers.js';
import { span, type Span } from '../text/spans.js';
import type { Tone } from '../text/theme.js';
import type { Key, Kind, Node } from './node.js';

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
const BRIEF_CLIP = 40;

/** Whether its own text says what it is, so that it needs no brackets, size or preview. */
export function isScalar(node: Node): boolean {
  return node.kind in SCALAR_TONES;
}

function scalarText(node: Node, limit: number): string {
  const whole = node.text(limit + 1);
  const mark = whole.length > limit ? '…' : '';
  if (node.kind === 'string') return `"${escapeString(head(whole, limit))}${mark || '"'}`;
  const text = escapeText(head(whole, limit)) + mark;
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
  const size = groupDigits(node.size ?? node.children?.count ?? 0);
  return node.children?.growing ? `${size}+` : size;
}

function isEmpty({ children }: Node): boolean {
  return !children || (children.count === 0 && !children.growing);
}

/** `Map(3)`, or with a text of its own, `URL https://example.com/`. */
function headingSpans(node: Node, limit: number): Span[] {
  const type = span(escapeText(clip(node.type, limit)), isPlain(node) ? 'muted' : 'type');
  const text = escapeText(clip(node.text(limit + 1), limit));
  if (text) return [type, span(` ${text}`, 'accent')];
  const hasSize = !node.activate && (!isEmpty(node) || node.kind !== 'object');
  return hasSize ? [type, span(`(${sizeText(node)})`, 'muted')] : [type];
}

/** The value in a few cells, as it stands inside a preview or as a Map's key. */
export function briefSpans(node: Node, limit = BRIEF_CLIP): Span[] {
  if (node.label !== undefined || isScalar(node)) return valueSpans(node, limit);
  if (!isPlain(node)) return headingSpans(node, limit);
  const [open, close] = bracketsOf(node);
  return [span(isEmpty(node) ? open + close : `${open}…${close}`, 'muted')];
}

/** The key without what follows it. */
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
      if (key.node.label !== undefined || isScalar(key.node)) return valueSpans(key.node, limit);
      return closedSpans(key.node, Math.min(limit, BRIEF_CLIP));
  }
}

export function keySeparator(key: Key): string {
  if (key.kind === 'root') return '';
  return key.kind === 'entry' ? ' => ' : ': ';
}

/** The value without its contents: all there is to a scalar, the heading of a container. */
export function valueSpans(node: Node, limit: number): Span[] {
  if (node.label !== undefined) return [span(escapeText(clip(node.label, limit)))];
  if (isScalar(node)) return [span(scalarText(node, limit), SCALAR_TONES[node.kind])];
  if (!isEmpty(node) || node.activate) return headingSpans(node, limit);
  const empty = bracketsOf(node).join('');
  if (isPlain(node)) return [span(empty, 'muted')];
  const heading = headingSpans(node, limit);
  return node.text(1) ? heading : [...heading, span(` ${empty}`, 'muted')];
}

function itemSpans(parent: Node, child: Node): Span[] {
  const { key } = child;
  if (parent.kind === 'bytes' && key.kind === 'index') {
    return [span(Number(child.text()).toString(16).padStart(2, '0'), 'number')];
  }
  const isListed = key.kind === 'index' || key.kind === 'member' || key.kind === 'label';
  if (isListed) return briefSpans(child);
  const name = key.kind === 'entry' ? briefSpans(key.node) : keySpans(key, BRIEF_CLIP);
  const quiet = key.kind === 'entry' ? name : name.map(({ text }) => span(text, 'muted'));
  return [...quiet, span(keySeparator(key), 'muted'), ...briefSpans(child)];
}

/** As many children as fill about `room` characters. */
function previewItems(node: Node, room: number): Span[] {
  const children = node.children!;
  const separator = span(node.kind === 'bytes' ? ' ' : ', ', 'muted');
  const spans: Span[] = [];
  let used = 0;
  for (let index = 0; index < children.count; index++) {
    if (used >= room) return [...spans, separator, span('…', 'muted')];
    const child = children.glance?.(index) ?? children.at(index);
    // Unread getters and slots come last, and would only say that they are unread.
    if (child.aside && child.kind === 'notice') break;
    const item = index === 0 ? itemSpans(node, child) : [separator, ...itemSpans(node, child)];
    for (const { text } of item) used += text.length;
    spans.push(...item);
  }
  return spans;
}

/** The value of a closed row: with its size, and a preview of about `room` characters. */
export function closedSpans(node: Node, limit: number, room = limit): Span[] {
  const hasPreview = node.label === undefined && !isScalar(node) && !isEmpty(node);
  if (!hasPreview) return valueSpans(node, limit);
  const heading = isPlain(node)
    ? [span(`(${sizeText(node)})`, 'muted')]
    : headingSpans(node, limit);
  const items = previewItems(node, Math.max(1, Math.min(limit, room)));
  if (items.length === 0) return headingSpans(node, limit);
  // A promise stands for its result, and is no container of it.
  if (node.type === 'Promise' && node.children!.count === 1)
    return [...heading, span(' → ', 'muted'), ...items];
  const [open, close] = bracketsOf(node);
  return [...heading, span(` ${open}`, 'muted'), ...items, span(close, 'muted')];
}
