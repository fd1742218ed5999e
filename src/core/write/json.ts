import { escapeText } from '../text/escape.js';
import type { Node } from '../tree/node.js';
import {
  dataOf,
  isCollection,
  isFiniteLiteral,
  unpainted,
  type Collection,
  type Paint,
  type Text,
} from './data.js';
import type { WriteReport } from './report.js';
import { Traversal, type Visit } from './traversal.js';
import { inChunks, textPieces, type Pieces } from './walking.js';

interface JsonOptions {
  /** Spaces for each level. With 0 the output is one line. */
  readonly indent: number;
  /** For the screen: adds colours, and breaks a very long string over lines, which JSON forbids. */
  readonly paint?: Paint;
  readonly report?: WriteReport;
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
  readonly #traversal: Traversal;
  readonly #paint: Paint;

  readonly #options: JsonOptions;

  constructor(traversal: Traversal, options: JsonOptions) {
    this.#traversal = traversal;
    this.#options = options;
    this.#paint = options.paint ?? unpainted;
  }

  /** `margin` starts a line at the value's level: a line break and spaces, or nothing. */
  value(visit: Visit, margin: string): string | Pieces {
    const { node } = visit;
    const { paint } = this.#options;
    if (node.json && !paint && node.kind !== 'fault') return this.#ownJson(node, margin);
    const data = dataOf(node);
    if (isCollection(data)) return this.#collection(visit, data, margin);
    if (data.form === 'string') return quotedPieces(data, this.#paint, paint ? margin : '');
    // A NaN that was written in the file is kept, as it is in output without colours.
    if (isFiniteLiteral(data) || node.json) return this.#paint(data.form, data.text);
    this.#traversal.report.hasNonFiniteAsNull = true;
    return this.#paint('null', 'null');
  }

  *#ownJson(node: Node, margin: string): Pieces {
    for (const chunk of node.json!(this.#options.indent)) {
      yield margin.length > 1 ? chunk.replaceAll('\n', margin) : chunk;
    }
  }

  *#collection(visit: Visit, data: Collection, margin: string): Pieces {
    const { form } = data;
    const { indent } = this.#options;
    const inner = margin + ' '.repeat(indent);
    const colon = indent > 0 ? ': ' : ':';
    let isEmpty = true;
    yield form === 'list' ? '[' : '{';
    for (const entry of this.#traversal.entries(visit, data)) {
      if (!entry) {
        yield '';
        continue;
      }
      const { name } = entry;
      const key = name === undefined ? '' : this.#paint('key', `"${escapeJson(name)}"`) + colon;
      yield (isEmpty ? '' : ',') + inner + key;
      yield this.value(entry, inner);
      isEmpty = false;
    }
    yield (isEmpty ? '' : margin) + (form === 'list' ? ']' : '}');
  }
}

function* jsonPieces(traversal: Traversal, visit: Visit, options: JsonOptions): Pieces {
  yield new JsonWriter(traversal, options).value(visit, options.indent > 0 ? '\n' : '');
}

/** One part of a larger output as JSON: a line of JSON Lines, or a cell of CSV. */
export function writeJsonPart(
  traversal: Traversal,
  visit: Visit,
  indent: number,
): Iterable<string> {
  return inChunks(jsonPieces(traversal, visit, { indent }));
}

/** The node as JSON, in chunks, without a final newline. An empty chunk is a chance to pause. */
export function writeJson(node: Node, options: JsonOptions): Iterable<string> {
  const traversal = new Traversal(node, options.report);
  return inChunks(jsonPieces(traversal, traversal.root, options));
}
