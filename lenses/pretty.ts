import {
  bracketsOf,
  clip,
  displayPath,
  escapeString,
  escapeText,
  inChunks,
  isScalar,
  keySeparator,
  keySpans,
  lineWidth,
  PIECE_LENGTH,
  span,
  Trail,
  valueSpans,
  type Key,
  type Lens,
  type LensContext,
  type Node,
  type Pieces,
  type Span,
} from '#lens/kit.js';
import { closingNotices, linesOf, paint } from './support/lines.js';

const MAX_KEY_LENGTH = 200;
const MAX_LINE_WIDTH = 120;
const MAX_INLINE_DEPTH = 2;
const MAX_PATH_STEPS = 30;

/** A value's path as a linked list, so that a level costs the same at any depth. */
interface Place {
  readonly key: Key;
  readonly parent?: Place;
}

/** A value that starts closed in the tree is not expanded here either. */
function hasRows({ label, startsClosed, children }: Node): boolean {
  return label === undefined && !startsClosed && (children?.count ?? 0) > 0;
}

function prefixSpans({ key }: Node): Span[] {
  if (key.kind === 'index' || key.kind === 'member') return [];
  return [...keySpans(key, MAX_KEY_LENGTH), span(keySeparator(key))];
}

/** `User {`, or only the bracket for a plain object or array. */
function openingSpans(node: Node): Span[] {
  const [open] = bracketsOf(node);
  if (node.type === 'Object' || node.type === 'Array') return [span(open)];
  const isNamedOnly = node.kind === 'error' || (node.kind === 'object' && node.text(1) === '');
  const heading = isNamedOnly
    ? [span(escapeText(clip(node.type, MAX_KEY_LENGTH)), node.kind === 'error' ? 'error' : 'type')]
    : valueSpans(node, MAX_KEY_LENGTH);
  return [...heading, span(` ${open}`)];
}

class PrettyPrinter {
  readonly #trail = new Trail();
  /** Where each object was shown, so that a graph with much sharing has an end. */
  readonly #shown = new Map<object | number, Place>();
  readonly #width: number;

  readonly #context: LensContext;

  constructor(context: LensContext) {
    this.#context = context;
    this.#width = Math.min(context.width, MAX_LINE_WIDTH);
  }

  #paint(spans: Span[]): string {
    return paint(spans, this.#context.colors);
  }

  /** The value on one line, if it fits `room` cells. */
  #inline(node: Node, room: number, depth = 0): Span[] | undefined {
    if (!hasRows(node)) {
      const spans = valueSpans(node, Math.max(room, 1));
      return lineWidth(spans) <= room ? spans : undefined;
    }
    const children = node.children!;
    if (depth >= MAX_INLINE_DEPTH || children.count * 3 > room) return undefined;
    if (this.#trail.barrier(node)) return undefined;
    const [, close] = bracketsOf(node);
    const padding = close === '}' ? ' ' : '';
    const spans = openingSpans(node);
    for (let index = 0; index < children.count; index++) {
      const child = children.at(index);
      spans.push(span(index === 0 ? padding : ', '), ...prefixSpans(child));
      const value = this.#inline(child, room - lineWidth(spans) - 2, depth + 1);
      if (!value) return undefined;
      spans.push(...value);
    }
    return [...spans, span(padding + close)];
  }

  /** Writes the value from the current column on, which is `used`. */
  *value(node: Node, place: Place, margin: string, used: number): Pieces {
    const inline = this.#inline(node, this.#width - used - 1);
    if (inline) yield this.#paint(inline);
    else if (hasRows(node)) yield this.#reference(node) ?? this.#container(node, place, margin);
    else if (node.kind === 'string' && node.label === undefined) yield this.#string(node, margin);
    else yield this.#paint(valueSpans(node, PIECE_LENGTH));
  }

  /** A string that does not fit is broken after its line breaks. */
  #string(node: Node, margin: string): string {
    const { colors } = this.#context;
    const lines = clip(node.text(PIECE_LENGTH + 1), PIECE_LENGTH).split(/(?<=\n)/);
    return lines.map((line) => colors.string(`"${escapeString(line)}"`)).join(` +\n${margin}  `);
  }

  /** The placeholder for a container that is not expanded. */
  #reference(node: Node): string | undefined {
    const barrier = this.#trail.barrier(node);
    let place = node.identity && this.#shown.get(node.identity);
    if (!place) return barrier && this.#context.colors.muted(`[${barrier}]`);
    const keys: Key[] = [];
    for (; place.parent && keys.length < MAX_PATH_STEPS; place = place.parent) {
      keys.unshift(place.key);
    }
    const start = place.parent ? '…' : escapeText(this.#context.path);
    const path = clip(displayPath(keys), MAX_KEY_LENGTH).replace('$', () => start);
    return this.#context.colors.accent(`[${barrier === 'Circular' ? barrier : 'Same as'} ${path}]`);
  }

  *#container(node: Node, place: Place, margin: string): Pieces {
    const children = node.children!;
    const inner = `${margin}  `;
    if (node.identity) this.#shown.set(node.identity, place);
    this.#trail.enter(node);
    yield this.#paint(openingSpans(node));
    // Short elements share lines. This is the column after the last, while it has room beside it.
    let column = Infinity;
    for (let index = 0; index < children.count; index++) {
      const child = children.at(index);
      const prefix = prefixSpans(child);
      const isShort = prefix.length === 0 && isScalar(child) && child.kind !== 'string';
      const short = isShort && !hasRows(child) && this.#inline(child, 24);
      const cells = short ? lineWidth(short) + 2 : Infinity;
      const staysOnLine = column + cells < this.#width;
      yield (index > 0 ? ',' : '') + (staysOnLine ? ' ' : `\n${inner}`) + this.#paint(prefix);
      column = (staysOnLine ? column : inner.length - 2) + cells;
      const used = inner.length + lineWidth(prefix);
      yield short
        ? this.#paint(short)
        : this.value(child, { key: child.key, parent: place }, inner, used);
    }
    this.#trail.leave(node);
    yield `\n${margin}${bracketsOf(node)[1]}`;
  }
}

export const prettyLens: Lens = {
  name: 'Pretty',
  lazy: true,
  *render(_value, context) {
    const { node } = context;
    yield* linesOf(inChunks(new PrettyPrinter(context).value(node, { key: node.key }, '', 0)));
    yield* closingNotices(context);
  },
};
