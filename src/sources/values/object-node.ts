import { types } from 'node:util';
import type { Task } from '#core/task.js';
import type { Children, ExtensionKind, Key, Kind, Node } from '#core/tree/node.js';
import { amended } from '#core/tree/nodes.js';
import type { JsonFailure } from '#core/write/report.js';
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
import { NO_ROWS, readDefault, wrapperPreview, type Reading } from './reading.js';
import { relationRows } from './openers/relations.js';
import { descriptionRows, SelfDescription } from './self-description.js';
import { FieldlessInstance } from './fieldless-instance.js';
import { madeByCalls } from './proven-calls.js';
import { prototypeOf } from './reflect.js';

type Extension = () => Task<Node[]>;

/** A live object. It is read on first use, and the reading is cached until `reread`. */
export class ObjectNode implements Node {
  readonly isMetadata: boolean | undefined;
  readonly computed: boolean | undefined;
  readonly label: string | undefined;
  readonly startsClosed: boolean | undefined;
  readonly #traits: Traits | undefined;
  #cachedReading: Reading | undefined;
  #cachedDescription: SelfDescription | undefined;
  #cachedFieldless: FieldlessInstance | undefined;

  constructor(
    readonly reader: Reader,
    readonly identity: object,
    readonly key: Key,
    traits?: Traits,
  ) {
    this.#traits = traits;
    this.isMetadata = traits?.isMetadata;
    this.computed = madeByCalls.has(identity) || traits?.computed;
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
    const refused = this.refusedDescriber;
    const notes = [this.#traits?.note, this.#reading.note, refused && `( runs ${refused}`];
    return notes.filter(Boolean).join(' · ') || undefined;
  }

  get children(): Children {
    return (this.#fieldless ?? this.#reading).children;
  }

  /** Its rows without the `[[Getters]]` row, if it may have one. That takes a proof of each getter. */
  get unfoldedChildren(): Children | undefined {
    return this.#reading.unfolded;
  }

  get mayDescribeItself(): boolean {
    return this.#reading.mayDescribeItself === true;
  }

  get lacksFields(): boolean {
    return this.#reading.lacksFields === true;
  }

  get hidden(): Children | undefined {
    return this.#openerData() ? undefined : (this.#fieldless ?? this.#reading).hidden;
  }

  get previewed(): Children | undefined {
    const description = this.#description;
    if (description?.text) return NO_ROWS;
    const substitute = description?.substitute;
    if (substitute) return wrapperPreview(this.reader, substitute);
    return this.#fieldless?.previewed ?? this.#reading.previewed;
  }

  get textChunks(): (() => Iterable<string>) | undefined {
    const bytes = this.#textBytes();
    return bytes && (() => bytesTextChunks(bytes));
  }

  text(limit?: number): string {
    const bytes = this.#textBytes();
    if (bytes) return bytesText(bytes, limit);
    return this.#description?.text || (this.#reading.text ?? '');
  }

  value(): unknown {
    return this.identity;
  }

  data(): Node | undefined {
    return this.#resolveData([]);
  }

  reread(): Node {
    this.reader.ahead?.forget();
    return new ObjectNode(this.reader, this.identity, this.key, this.#traits);
  }

  extension(kind: ExtensionKind): Extension | undefined {
    const { reader } = this;
    const { relations, shownNames, hidesGetters } = this.#reading;
    if (kind === 'relations') return relationRows(reader, relations?.() ?? []);
    const owner = this.#owner();
    if (!owner || kind === 'retainers') return undefined;
    if (kind === 'iterate') return this.#contents(owner);
    return () => hiddenFields(reader, owner, shownNames?.(), hidesGetters);
  }

  /** What `(` adds. */
  #contents(owner: Owner): Extension | undefined {
    const { reader } = this;
    const { content, mayDescribeItself } = this.#reading;
    if (content) {
      return function* () {
        return [yield* content()];
      };
    }
    const bytes = this.#textBytes();
    if (bytes) return () => decodedRows(reader, bytes);
    const items = iteration(reader, owner);
    const trusts = () => this.refusedDescriber !== undefined;
    const descriptions = mayDescribeItself ? descriptionRows(reader, owner, trusts) : undefined;
    if (!items || !descriptions) return items ?? descriptions;
    return function* () {
      return [...(yield* descriptions()), ...(yield* items())];
    };
  }

  /** Data may have data itself. Each opener or class is asked once, as its result may be its own. */
  #resolveData(asked: readonly unknown[]): Node | undefined {
    const { data, lacksFields } = this.#reading;
    if (!data && !lacksFields) return undefined;
    const node = this.#openerData() ?? this.#fieldless?.data;
    if (!(node instanceof ObjectNode) || types.isProxy(node)) return node;
    if (!node.#reading.data && !node.#reading.lacksFields) return node;
    const chain = [...asked, this.#dataSource];
    const further = chain.includes(node.#dataSource) ? undefined : node.#resolveData(chain);
    return further ?? amended(node, { data: undefined });
  }

  get #dataSource(): unknown {
    return this.#reading.opener ?? prototypeOf(this.#owner()?.target ?? this.identity);
  }

  #openerData(): Node | undefined {
    const value = this.#reading.data?.();
    const isOther = value !== undefined && value !== this.identity;
    return isOther ? this.reader.node(value, this.key) : undefined;
  }

  get #fieldless(): FieldlessInstance | undefined {
    const reading = this.#reading;
    const owner = reading.lacksFields && !this.#cachedFieldless ? this.#owner() : undefined;
    if (!owner) return this.#cachedFieldless;
    const { type, hidden = NO_ROWS } = reading;
    const description = this.#description ?? new SelfDescription(this.reader, owner, true);
    const instance = { owner, key: this.key, type, hidden, description };
    return (this.#cachedFieldless = new FieldlessInstance(this.reader, reading, instance));
  }

  /** The describer that would tell more, and that `(` can be trusted to run. */
  get refusedDescriber(): string | undefined {
    return this.jsonFailure === 'was not run' ? 'toJSON' : this.#description?.refusedName;
  }

  /** Why its `toJSON` is not its data, where it would be. */
  get jsonFailure(): JsonFailure | undefined {
    return this.lacksFields ? this.#description?.jsonFailure : undefined;
  }

  get hasCutDescription(): boolean {
    return this.#description?.isCut === true;
  }

  get aliases(): string[] | undefined {
    return this.#fieldless?.aliases;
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

  get #description(): SelfDescription | undefined {
    if (!this.#reading.mayDescribeItself) return undefined;
    if (this.#cachedDescription) return this.#cachedDescription;
    // A proxy may have been revoked since it was read.
    const owner = this.#owner();
    return (this.#cachedDescription =
      owner && new SelfDescription(this.reader, owner, this.lacksFields));
  }

  get #reading(): Reading {
    return (this.#cachedReading ??= this.#read(this.#owner()));
  }

  #read(owner: Owner | undefined): Reading {
    const { reader, identity: object, key } = this;
    const opener = findOpener(reader, object);
    if (opener) return readWithOpener(reader, { object, owner, key }, opener);
    const isPlainReader = reader.plain === reader;
    const known = owner && !isPlainReader ? this.#readAsLibraryValue(owner) : undefined;
    return known ?? readDefault(reader, object, owner);
  }

  #readAsLibraryValue(owner: Owner): Reading | undefined {
    try {
      const opener = findLibraryOpener(owner);
      return opener && readWithLibrary(this.reader, owner, opener);
    } catch {
      // The object only resembles the library's value, or comes from a newer version.
      return undefined;
    }
  }
}
