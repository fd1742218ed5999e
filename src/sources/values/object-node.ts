import type { Task } from '#core/task.js';
import type { Children, ExtensionKind, Key, Kind, Node } from '#core/tree/node.js';
import { amended } from '#core/tree/nodes.js';
import { bytesText, bytesTextChunks, decodedRows, holdsText } from './bytes.js';
import { bytesOf } from './contents/collections.js';
import { hiddenFields } from './contents/hidden-fields.js';
import { iteration } from './contents/iterate.js';
import { findLibraryOpener } from './openers/library-lookup.js';
import { readWithLibrary } from './openers/library-reading.js';
import { findOpener, readWithOpener } from './openers/opener-reading.js';
import type { Owner } from './contents/properties.js';
import { unwrapProxies } from './inspector/proxies.js';
import type { Reader, Traits } from './reader.js';
import { readDefault, type Reading } from './reading.js';
import { relationRows } from './openers/relations.js';
import { describeItself, descriptionRows, type Description } from './self-description.js';

type Extension = () => Task<Node[]>;

/** A live object. It is read on first use, and the reading is cached until `reread`. */
export class ObjectNode implements Node {
  readonly isMetadata: boolean | undefined;
  readonly computed: boolean | undefined;
  readonly label: string | undefined;
  readonly startsClosed: boolean | undefined;
  readonly #reader: Reader;
  readonly #traits: Traits | undefined;
  #cachedReading: Reading | undefined;
  #cachedDescription: Description | undefined;

  constructor(
    reader: Reader,
    readonly identity: object,
    readonly key: Key,
    traits?: Traits,
  ) {
    this.#reader = reader;
    this.#traits = traits;
    this.isMetadata = traits?.isMetadata;
    this.computed = traits?.computed;
    this.label = traits?.label;
    this.startsClosed = traits?.startsClosed;
  }

  get kind(): Kind {
    return this.#reading.kind;
  }

  get type(): string {
    return this.#reading.type;
  }

  get size(): number | undefined {
    return this.#reading.size;
  }

  get pending(): boolean | undefined {
    return this.#reading.pending;
  }

  get activate(): (() => Task<Node>) | undefined {
    return this.#reading.activate;
  }

  get note(): string | undefined {
    const [given, own] = [this.#traits?.note, this.#reading.note];
    return given && own ? `${given} · ${own}` : (given ?? own);
  }

  get children(): Children {
    return this.#reading.children;
  }

  get previewed(): Children | undefined {
    return this.#description?.previewed ?? this.#reading.previewed;
  }

  get textChunks(): (() => Iterable<string>) | undefined {
    const bytes = this.#textBytes();
    return bytes && (() => bytesTextChunks(bytes));
  }

  text(limit?: number): string {
    const bytes = this.#textBytes();
    if (bytes) return bytesText(bytes, limit);
    return this.#description?.text ?? this.#reading.text ?? '';
  }

  value(): unknown {
    return this.identity;
  }

  data(): Node | undefined {
    return this.#reading.data ? this.#resolveData([]) : undefined;
  }

  reread(): Node {
    return new ObjectNode(this.#reader, this.identity, this.key, this.#traits);
  }

  extension(kind: ExtensionKind): Extension | undefined {
    const reader = this.#reader;
    const { relations, shownNames, hidesGetters } = this.#reading;
    if (kind === 'relations') return relationRows(reader, relations?.() ?? []);
    const owner = this.#owner();
    if (!owner || kind === 'retainers') return undefined;
    if (kind === 'iterate') return this.#contents(owner);
    return () => hiddenFields(reader, owner, shownNames?.(), hidesGetters);
  }

  /** What `(` adds. */
  #contents(owner: Owner): Extension | undefined {
    const reader = this.#reader;
    const { content, mayDescribeItself } = this.#reading;
    if (content) {
      return function* () {
        return [yield* content()];
      };
    }
    const bytes = this.#textBytes();
    if (bytes) return () => decodedRows(reader, bytes);
    const items = iteration(reader, owner);
    const descriptions = mayDescribeItself ? descriptionRows(reader, owner) : undefined;
    if (!items || !descriptions) return items ?? descriptions;
    return function* () {
      return [...(yield* descriptions()), ...(yield* items())];
    };
  }

  /** Follows `data` repeatedly, but once for each opener, whose result often matches it again. */
  #resolveData(asked: readonly unknown[]): Node | undefined {
    const { data, opener } = this.#reading;
    const value = data?.();
    if (value === undefined || value === this.identity) return undefined;
    const node = this.#reader.node(value, this.key);
    if (!(node instanceof ObjectNode) || !node.#reading.data) return node;
    const chain = [...asked, opener];
    const further = chain.includes(node.#reading.opener) ? undefined : node.#resolveData(chain);
    return further ?? amended(node, { data: undefined });
  }

  #owner(): Owner | undefined {
    const target = unwrapProxies(this.identity);
    return target && { target, receiver: this.identity };
  }

  /** The object's bytes, if they are text. */
  #textBytes(): Uint8Array | undefined {
    const { kind, opener } = this.#reading;
    const target = kind === 'bytes' && !opener ? this.#owner()?.target : undefined;
    const bytes = target && bytesOf(target);
    return bytes && holdsText(bytes) ? bytes : undefined;
  }

  get #description(): Description | undefined {
    if (!this.#reading.mayDescribeItself) return undefined;
    if (this.#cachedDescription) return this.#cachedDescription;
    // A proxy may have been revoked since it was read.
    const owner = this.#owner();
    return (this.#cachedDescription = owner && describeItself(this.#reader, owner.target));
  }

  get #reading(): Reading {
    return (this.#cachedReading ??= this.#read(this.#owner()));
  }

  #read(owner: Owner | undefined): Reading {
    const reader = this.#reader;
    const { identity: object, key } = this;
    const opener = findOpener(reader, object);
    if (opener) return readWithOpener(reader, { object, owner, key }, opener);
    const isPlainReader = reader.plain === reader;
    const known = owner && !isPlainReader ? this.#readAsLibraryValue(owner) : undefined;
    return known ?? readDefault(reader, object, owner);
  }

  #readAsLibraryValue(owner: Owner): Reading | undefined {
    try {
      const opener = findLibraryOpener(owner);
      return opener && readWithLibrary(this.#reader, owner, opener);
    } catch {
      // The object only resembles the library's value, or comes from a newer version.
      return undefined;
    }
  }
}
