// The yaml package builds a whole document before it writes, and recurses. This streams.
import { escapeText } from '../text/escape.js';
import type { Node } from '../tree/node.js';
import {
  dataOf,
  isCollection,
  unpainted,
  type Collection,
  type Literal,
  type Paint,
  type Text,
} from './data.js';
import { escapeJson } from './json.js';
import type { WriteReport } from './report.js';
import { Traversal, type Visit } from './traversal.js';
import { inChunks, PIECE_LENGTH, textPieces, type Pieces } from './walking.js';

/** A scalar that was read from YAML, and is written back as its file spelled it. */
export interface YamlScalar extends Node {
  /** The spelling, where that is not `text`: `0644` for 420. */
  readonly yamlText?: string;
}

interface YamlOptions {
  readonly paint?: Paint;
  readonly report?: WriteReport;
}

const NON_FINITE: Record<string, string> = { NaN: '.nan', Infinity: '.inf', '-Infinity': '-.inf' };

/** YAML allows no longer key before a colon. */
const MAX_SIMPLE_KEY_LENGTH = 1000;

// What YAML 1.2 or the still common 1.1 would read as something other than a string.
const RESERVED_WORD = /^(?:null|true|false|yes|no|on|off|y|n|~|<<|=|e[-+]?\d+)$/i;
const NUMBER_OR_DATE = /^(?:\d[\d_:]*(?:\.[\d_]*)?(?:e[-+]?\d+)?$|0[xob]|\d{4}-\d\d?-\d)/i;
const SYNTAX = /^(?:\.(?!\.?\/)|[-+?:,[\]{}#&*!|>'"%@`\s])|:\s|\s#|[:\s]$/;

function isPrintable(text: string): boolean {
  return escapeText(text) === text && !/[\ufffe\uffff]/.test(text);
}

function escapeYaml(text: string): string {
  return escapeJson(text).replaceAll('\ufffe', '\\ufffe').replaceAll('\uffff', '\\uffff');
}

function oneLine(text: string): string {
  const isAmbiguous = SYNTAX.test(text) || RESERVED_WORD.test(text) || NUMBER_OR_DATE.test(text);
  return text === '' || isAmbiguous || !isPrintable(text) ? `"${escapeYaml(text)}"` : text;
}

/** Whether a literal block holds the text with no indicator but `-`. */
function fitsBlock(text: string): boolean {
  if (!text.includes('\n') || /^\s|\n\n$| $| \n/.test(text)) return false;
  return text.split('\n').every(isPrintable);
}

class YamlWriter {
  readonly #traversal: Traversal;
  readonly #paint: Paint;

  constructor(traversal: Traversal, paint: Paint) {
    this.#traversal = traversal;
    this.#paint = paint;
  }

  /**
   * Writes the rest of the current line and all lines of the value. `margin` is the indentation
   * of its further lines. After a key, a collection starts on a new line.
   */
  value(visit: Visit, margin: string, isAfterKey: boolean): string | Pieces {
    const { node } = visit;
    const data = dataOf(node);
    if (isCollection(data)) return this.#collection(visit, data, margin, isAfterKey);
    const gap = isAfterKey ? ' ' : '';
    const { yamlText }: YamlScalar = node;
    if (yamlText !== undefined) return `${gap}${this.#paint(data.form, yamlText)}\n`;
    if (data.form === 'string') return this.#string(data, margin || '  ', gap);
    return `${gap}${this.#literal(data)}\n`;
  }

  #literal({ form, text }: Literal): string {
    return this.#paint(form, NON_FINITE[text] ?? text);
  }

  *#string({ source }: Text, margin: string, gap: string): Pieces {
    const text = source.text(PIECE_LENGTH + 1);
    yield gap;
    if (text.length > PIECE_LENGTH) {
      yield this.#longString(source, margin);
    } else if (fitsBlock(text)) {
      yield text.endsWith('\n') ? '|\n' : '|-\n';
      for (const line of text.replace(/\n$/, '').split('\n')) {
        yield `${line && margin}${this.#paint('string', line)}\n`;
      }
    } else {
      yield `${this.#paint('string', oneLine(text))}\n`;
    }
  }

  /** A backslash joins the lines of a quoted string, and keeps a space that starts one. */
  *#longString(source: Text['source'], margin: string): Pieces {
    let lead = '"';
    for (const piece of textPieces(source)) {
      yield lead + this.#paint('string', escapeYaml(piece).replace(/^ /, '\\ '));
      lead = `\\\n${margin}`;
    }
    yield '"\n';
  }

  #key(name: string, margin: string): string {
    const text = oneLine(name);
    const key = this.#paint('key', text);
    return text.length > MAX_SIMPLE_KEY_LENGTH ? `? ${key}\n${margin}:` : `${key}:`;
  }

  *#collection(visit: Visit, data: Collection, margin: string, isAfterKey: boolean): Pieces {
    let isEmpty = true;
    for (const entry of this.#traversal.entries(visit, data)) {
      if (!entry) {
        yield '';
        continue;
      }
      if (!isEmpty) yield margin;
      else if (isAfterKey) yield `\n${margin}`;
      isEmpty = false;
      // YAML forbids repeated keys, so all but the last, which is the one that counts, are comments.
      const comment = entry.isShadowed ? '# ' : '';
      const own = margin + comment;
      yield comment + (entry.name === undefined ? '- ' : this.#key(entry.name, own));
      yield this.value(entry, `${own}  `, entry.name !== undefined);
    }
    if (isEmpty) yield `${isAfterKey ? ' ' : ''}${data.form === 'list' ? '[]' : '{}'}\n`;
  }
}

function* yamlPieces(traversal: Traversal, paint: Paint): Pieces {
  yield new YamlWriter(traversal, paint).value(traversal.root, '', false);
}

/** The node as one YAML document, in chunks. An empty chunk is a chance to pause. */
export function writeYaml(
  node: Node,
  { paint = unpainted, report }: YamlOptions = {},
): Iterable<string> {
  return inChunks(yamlPieces(new Traversal(node, report), paint));
}
