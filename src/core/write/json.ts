import { escapeText } from '../text/escape.js';
import type { Node } from '../tree/node.js';
import {
  dataOnTrail,
  isCollection,
  isFiniteLiteral,
  unpainted,
  type Collection,
  type Paint,
  type Text,
} from './data.js';
import { inChunks, textPieces, Trail, type Pieces } from './walking.js';

interface JsonOptions {
  /** Spaces for each level. With 0 the output is one line. */
  readonly indent: number;
  /** For the screen: adds colours, and breaks a very long string over lines, which JSON forbids. */
  readonly paint?: Paint;
}

/** The inside of a JSON string, with all that could disturb a terminal escaped as well. */
export function escapeJson(text: string): string {
  return escapeText(JSON.stringify(text).slice(1, -1));
}

/** A double-quoted string, with `lineBreak` between the pieces of a very long one. */
function* quotedPieces({ source }: Text, paint: Paint, lineBreak: string): Pieces {
  let pending: string | undefined;
  for (const piece of textPieces(source)) {
    if (pending !== undefined) yield paint('string', pending) + lineBreak;
    pending = (pending === undefined ? '"' : '') + escapeJson(piece);
  }
  yield paint('string', `${pending ?? '"'}"`);
}

class JsonWriter {
  readonly #trail = new Trail();
  readonly #paint: Paint;

  readonly #options: JsonOptions;

  constructor(options: JsonOptions) {
    this.#options = options;
    this.#paint = options.paint ?? unpainted;
  }

  /** `margin` starts a line at the value's level: a line break and spaces, or nothing. */
  value(node: Node, margin: string): string | Pieces {
    const { paint } = this.#options;
    if (node.json && !paint && node.kind !== 'fault') return this.#ownJson(node, margin);
    const data = dataOnTrail(node, this.#trail);
    if (isCollection(data)) return this.#collection(node, data, margin);
    if (data.form === 'string') return quotedPieces(data, this.#paint, paint ? margin : '');
    return isFiniteLiteral(data) ? this.#paint(data.form, data.text) : this.#paint('null', 'null');
  }

  *#ownJson(node: Node, margin: string): Pieces {
    for (const chunk of node.json!(this.#options.indent)) {
      yield margin.length > 1 ? chunk.replaceAll('\n', margin) : chunk;
    }
  }

  *#collection(node: Node, { form, entries }: Collection, margin: string): Pieces {
    const { indent } = this.#options;
    const inner = margin + ' '.repeat(indent);
    const colon = indent > 0 ? ': ' : ':';
    let isEmpty = true;
    yield form === 'list' ? '[' : '{';
    this.#trail.enter(node);
    for (const entry of entries()) {
      if (!entry) {
        yield '';
        continue;
      }
      const { name } = entry;
      const key = name === undefined ? '' : this.#paint('key', `"${escapeJson(name)}"`) + colon;
      yield (isEmpty ? '' : ',') + inner + key;
      yield this.value(entry.node, inner);
      isEmpty = false;
    }
    this.#trail.leave(node);
    yield (isEmpty ? '' : margin) + (form === 'list' ? ']' : '}');
  }
}

function* jsonPieces(node: Node, options: JsonOptions): Pieces {
  yield new JsonWriter(options).value(node, options.indent > 0 ? '\n' : '');
}

/** The node as JSON, in chunks, without a final newline. An empty chunk is a chance to pause. */
export function writeJson(node: Node, options: JsonOptions): Iterable<string> {
  return inChunks(jsonPieces(node, options));
}
