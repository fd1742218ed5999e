// The shape of an XML or HTML element in JSON: `@name` for an attribute, an array for an element
// that repeats, and `#content` where only a list keeps the order.
import type { Parsing } from '../format.js';
import { JsonWriter } from '../json-writer.js';

/** JSON as a rope. Large pieces are not joined, or each would be copied once for every ancestor. */
type Json = string | Json[];

const MAX_JOINED_LENGTH = 4096;

/** A finished child element, or a run of text. */
type Part = { readonly name: string; readonly json: Json } | string;

interface Element {
  readonly name: string;
  readonly attributes: readonly (readonly [name: string, value: string])[];
  readonly parts: Part[];
}

function compacted(pieces: Json[]): Json {
  let length = 0;
  for (const piece of pieces) {
    length += typeof piece === 'string' ? piece.length : Infinity;
    if (length > MAX_JOINED_LENGTH) return pieces;
  }
  return (pieces as string[]).join('');
}

/** Child elements by name, if that keeps their order and there is no text between them. */
function grouped(parts: readonly Part[]): Map<string, Json[]> | undefined {
  const groups = new Map<string, Json[]>();
  let previous: string | undefined;
  for (const part of parts) {
    if (typeof part === 'string' || (part.name !== previous && groups.has(part.name))) return;
    if (part.name === previous) groups.get(part.name)!.push(',', part.json);
    else groups.set(part.name, [part.json]);
    previous = part.name;
  }
  return groups;
}

/** Adds the members for the content of an element that has child elements. */
function addContent(pieces: Json[], parts: readonly Part[]): void {
  const hasText = parts.some((part) => typeof part === 'string' && /[^ \t\n]/.test(part));
  const content = hasText ? parts : parts.filter((part) => typeof part !== 'string');
  const groups = grouped(content);
  if (groups) {
    for (const [name, items] of groups) {
      pieces.push(pieces.length > 1 ? ',' : '', JSON.stringify(name));
      if (items.length === 1) pieces.push(':', items[0]!);
      else pieces.push(':[', compacted(items), ']');
    }
    return;
  }
  pieces.push(pieces.length > 1 ? ',"#content":[' : '"#content":[');
  for (const [index, part] of content.entries()) {
    if (index > 0) pieces.push(',');
    if (typeof part === 'string') pieces.push(JSON.stringify(part));
    else pieces.push(compacted(['{', JSON.stringify(part.name), ':', part.json, '}']));
  }
  pieces.push(']');
}

function elementAsJson({ attributes, parts }: Element): Json {
  const isLeaf = parts.every((part) => typeof part === 'string');
  const text = isLeaf ? (parts[0] ?? '') : '';
  if (isLeaf && attributes.length === 0) return JSON.stringify(text);
  const pieces: Json[] = ['{'];
  for (const [name, value] of attributes) {
    pieces.push(
      pieces.length > 1 ? ',' : '',
      JSON.stringify(`@${name}`),
      ':',
      JSON.stringify(value),
    );
  }
  if (!isLeaf) addContent(pieces, parts);
  else if (text.trim() !== '') pieces.push(',"#text":', JSON.stringify(text));
  pieces.push('}');
  return compacted(pieces);
}

function* flattened(json: Json[]): Generator<string, void> {
  const open = [json.values()];
  while (open.length > 0) {
    const { done, value } = open.at(-1)!.next();
    if (done) open.pop();
    else if (typeof value === 'string') yield value;
    else open.push(value.values());
  }
}

/** Builds JSON from the start tags, text and end tags of a document, given in order. */
export class ElementWriter {
  readonly #open: Element[] = [{ name: '', attributes: [], parts: [] }];

  get depth(): number {
    return this.#open.length - 1;
  }

  open(name: string, attributes: Element['attributes']): void {
    this.#open.push({ name, attributes, parts: [] });
  }

  addText(text: string): void {
    if (this.depth === 0) return;
    const { parts } = this.#open.at(-1)!;
    const last = parts.at(-1);
    if (typeof last === 'string') parts[parts.length - 1] = last + text;
    else parts.push(text);
  }

  close(): void {
    const element = this.#open.pop()!;
    this.#open.at(-1)!.parts.push({ name: element.name, json: elementAsJson(element) });
  }

  /** After damage the JSON is left unfinished. Yields `offset` as its progress. */
  *finish(isDamaged: boolean, offset: number): Parsing<Buffer> {
    while (this.depth > 0) this.close();
    const pieces: Json[] = ['{'];
    addContent(pieces, this.#open[0]!.parts);
    if (!isDamaged) pieces.push('}');
    const writer = new JsonWriter();
    yield* writer.writeAll(flattened(pieces), offset);
    return writer.finish();
  }
}
