// Turns events into values: resolves tags, anchors, aliases and merges.
import type { AliasEvent, DocumentEvent, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { tooDeep } from '../../faults.js';
import { limitText, LimitError, MAX_EXPANDED_BYTES, MAX_RECURSIVE_DEPTH } from '../../limits.js';
import { ParseError } from '../format.js';
import { COLLECTION_STYLE, EVENT_ID, SCALAR_STYLE } from './js-yaml.js';
import { withMerges } from './yaml-merge.js';
import type { Piece } from './yaml-pieces.js';
import { ScalarType } from './yaml-scalars.js';
import { Form, type YamlStore } from './yaml-store.js';

/** About how many bytes a key or a value takes when it is written out, beside its text. */
const VALUE_OVERHEAD = 16;

const STANDARD_TAG = 'tag:yaml.org,2002:';
const TAGGED_TYPES = new Map<string, ScalarType>([
  [`${STANDARD_TAG}null`, ScalarType.Null],
  [`${STANDARD_TAG}bool`, ScalarType.Boolean],
  [`${STANDARD_TAG}int`, ScalarType.Number],
  [`${STANDARD_TAG}float`, ScalarType.Number],
]);

const NEXT_CLOSER = /#.*|[\]}]/g;

type ValueEvent = ScalarEvent | MappingEvent | SequenceEvent;

interface Anchor {
  readonly id: number;
  /** Its size with all aliases expanded. Absent while the collection is still open. */
  size?: number;
}

interface OpenCollection {
  readonly id: number;
  /** The collection itself, or the map that its tag puts around it. */
  readonly taggedId: number;
  readonly isMap: boolean;
  readonly start: number;
  readonly hasBrackets: boolean;
  /** Whether it is a key or part of one. */
  readonly isInKey: boolean;
  /** Where its members begin among those of all open collections. */
  readonly firstMember: number;
  readonly sizeBefore: number;
  readonly anchor: Anchor | undefined;
  hasMerge: boolean;
}

export class YamlBuilder {
  /** The ids of the documents so far. */
  readonly documents: number[] = [];
  /** Whether a `{{ … }}` was read as a map in a map. */
  sawTemplate = false;

  readonly #store: YamlStore;
  readonly #open: OpenCollection[] = [];
  readonly #members: number[] = [];
  readonly #anchors = new Map<string, Anchor>();
  readonly #tagPrefixes = new Map<string, string>();
  #plainType: ScalarType = ScalarType.Yaml12;
  #shift = 0;
  /** The offset where the last token ends. */
  #offset = 0;
  #expandedSize = 0;
  #aliasSize = 0;

  constructor(store: YamlStore) {
    this.#store = store;
  }

  add({ events, shift }: Piece): void {
    this.#shift = shift;
    for (const event of events) {
      if (event.type === EVENT_ID.SCALAR) this.#addScalar(event);
      else if (event.type === EVENT_ID.POP) this.#closeCollection();
      else if (event.type === EVENT_ID.ALIAS) this.#addAlias(event);
      else if (event.type === EVENT_ID.DOCUMENT) this.#startDocument(event);
      else this.#openCollection(event);
    }
  }

  /** Closes the collections that a syntax error left open. A key with no value yet is dropped. */
  closeAll(): void {
    while (this.#open.length > 0) {
      if (this.#open.at(-1)!.isMap && !this.#expectsKey()) this.#members.pop();
      this.#closeCollection();
    }
  }

  #startDocument({ directives }: DocumentEvent): void {
    this.#anchors.clear();
    this.#tagPrefixes.clear();
    this.#tagPrefixes.set('!!', STANDARD_TAG);
    this.#plainType = ScalarType.Yaml12;
    for (const directive of directives) {
      if (directive.kind === 'tag') this.#tagPrefixes.set(directive.handle, directive.prefix);
      else if (directive.version === '1.1') this.#plainType = ScalarType.Yaml11;
    }
  }

  #expectsKey(): boolean {
    const parent = this.#open.at(-1);
    return !!parent?.isMap && (this.#members.length - parent.firstMember) % 2 === 0;
  }

  #place(id: number): void {
    (this.#open.length > 0 ? this.#members : this.documents).push(id);
  }

  #slice(start: number, end: number): string {
    return this.#store.text.slice(start + this.#shift, end + this.#shift);
  }

  #tagOf({ tagStart, tagEnd }: ValueEvent): string | undefined {
    if (tagStart < 0) return undefined;
    const written = this.#slice(tagStart, tagEnd);
    if (written.startsWith('!<')) return written.slice(2, -1);
    const [handle] = /^!(?:[\w-]*!)?/.exec(written)!;
    const prefix = this.#tagPrefixes.get(handle);
    return prefix === undefined || written === '!'
      ? written
      : prefix + written.slice(handle.length);
  }

  /** An application's tag becomes the key of a map around the value, so that it is printed. */
  #tagged(id: number, tag: string | undefined): number {
    if (tag === undefined || tag === '!' || tag.startsWith(STANDARD_TAG)) return id;
    const map = this.#store.addCollection(Form.Map);
    this.#store.fill(map, [this.#store.addText(Form.Name, tag), id]);
    return map;
  }

  #anchor({ anchorStart, anchorEnd }: ValueEvent, id: number): Anchor | undefined {
    if (anchorStart < 0) return undefined;
    const anchor = { id };
    this.#store.markAnchored(id);
    this.#anchors.set(this.#slice(anchorStart, anchorEnd), anchor);
    return anchor;
  }

  #addScalar(event: ScalarEvent): void {
    const { valueStart, valueEnd, style } = event;
    const tag = this.#tagOf(event);
    const untagged = style === SCALAR_STYLE.PLAIN ? this.#plainType : ScalarType.String;
    const type = tag === undefined ? untagged : (TAGGED_TYPES.get(tag) ?? ScalarType.String);
    const id = this.#store.addScalar(event, this.#shift, type);
    const taggedId = this.#tagged(id, tag);
    const size = VALUE_OVERHEAD + valueEnd - valueStart;
    const anchor = this.#anchor(event, taggedId);
    if (anchor) anchor.size = size;
    this.#expandedSize += size;
    if (valueStart >= 0) {
      const isQuoted = style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED;
      this.#offset = valueEnd + this.#shift + Number(isQuoted);
    }

    const isKey = this.#expectsKey();
    if (isKey && valueEnd - valueStart === 2 && this.#slice(valueStart, valueEnd) === '<<') {
      this.#open.at(-1)!.hasMerge = true;
    }
    this.#place(isKey ? id : taggedId);
  }

  #addAlias({ anchorStart, anchorEnd }: AliasEvent): void {
    const store = this.#store;
    const name = this.#slice(anchorStart, anchorEnd);
    const anchor = this.#anchors.get(name);
    if (!anchor) throw new ParseError(`no anchor &${name} above`, anchorStart + this.#shift - 1);
    const { id, size } = anchor;
    if (size === undefined) store.isJson = false;
    this.#offset = anchorEnd + this.#shift;
    this.#expandedSize += size ?? 0;
    this.#aliasSize += size ?? 0;
    if (this.#aliasSize > MAX_EXPANDED_BYTES) {
      throw new LimitError(`its aliases expand to more than ${limitText(MAX_EXPANDED_BYTES)}`);
    }
    const needsName = this.#expectsKey() && store.formOf(id) !== Form.Scalar;
    this.#place(needsName ? store.addText(Form.Name, `*${name}`) : id);
  }

  #openCollection(event: MappingEvent | SequenceEvent): void {
    if (this.#open.length >= MAX_RECURSIVE_DEPTH) {
      throw new LimitError(tooDeep(MAX_RECURSIVE_DEPTH));
    }
    const { text } = this.#store;
    const isMap = event.type === EVENT_ID.MAPPING;
    const start = event.start + this.#shift;
    // The inner map of `[a: 1]` has flow style but no brackets.
    const hasBrackets =
      event.style === COLLECTION_STYLE.FLOW && text[start] === (isMap ? '{' : '[');
    if (hasBrackets && text.startsWith('{{', start)) this.sawTemplate = true;
    const id = this.#store.addCollection(isMap ? Form.Map : Form.Sequence);
    const taggedId = this.#tagged(id, this.#tagOf(event));
    this.#open.push({
      id,
      taggedId,
      isMap,
      start,
      hasBrackets,
      isInKey: this.#expectsKey() || !!this.#open.at(-1)?.isInKey,
      firstMember: this.#members.length,
      sizeBefore: this.#expandedSize,
      anchor: this.#anchor(event, taggedId),
      hasMerge: false,
    });
    this.#offset = start;
    this.#expandedSize += VALUE_OVERHEAD;
  }

  #closeCollection(): void {
    const collection = this.#open.pop();
    // The end of a document.
    if (!collection) return;
    const store = this.#store;
    const { id, taggedId, firstMember, anchor, start } = collection;
    if (collection.hasMerge) store.fill(id, withMerges(store, this.#members.slice(firstMember)));
    else store.fill(id, this.#members, firstMember);
    this.#members.length = firstMember;
    if (anchor) anchor.size = this.#expandedSize - collection.sizeBefore;
    if (collection.isInKey && collection.hasBrackets) this.#skipCloser();
    // As a key, a collection is named by its text.
    const name = this.#expectsKey() && store.text.slice(start, this.#offset).trim();
    this.#place(name === false ? taggedId : store.addText(Form.Name, name));
  }

  /** Moves past the closing bracket, whose offset no event gives. */
  #skipCloser(): void {
    NEXT_CLOSER.lastIndex = this.#offset;
    let match = NEXT_CLOSER.exec(this.#store.text);
    while (match?.[0].startsWith('#')) match = NEXT_CLOSER.exec(this.#store.text);
    if (match) this.#offset = match.index + 1;
  }
}
