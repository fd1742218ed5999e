import { types } from 'node:util';
import type { Task } from '#core/task.js';
import type { Children, ExtensionKind, Key, Kind, Node } from '#core/tree/node.js';
import { amended, concatenated, listOf, glanceAt } from '#core/tree/nodes.js';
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
import { descriptionRows, SelfDescription, textsIn } from './self-description.js';
import { instanceData, notInData } from './instance-data.js';
import { madeByCalls } from './proven-calls.js';
import { isObject, prototypeOf } from './reflect.js';
import { DATA_KEY, fieldNameOf } from '#core/tree/hidden-rows.js';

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
  #cachedData: { readonly node: Node | undefined } | undefined;
  #cachedChildren: Children | undefined;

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
    const { children, lacksFields, hidden } = this.#reading;
    if (!lacksFields || hidden!.count > 0) return children;
    return (this.#cachedChildren ??= concatenated(this.#describedRow(), children));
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
    const { hidden, unwritten = NO_ROWS } = this.#reading;
    if (this.#openerData()) return undefined;
    const data = this.#instanceData;
    return hidden && data ? concatenated(notInData(hidden, data), unwritten) : hidden;
  }

  get previewed(): Children | undefined {
    const description = this.#description;
    if (description?.text) return NO_ROWS;
    const substitute = description?.substitute;
    if (substitute) return wrapperPreview(this.reader, substitute);
    const { lacksFields, hidden, previewed } = this.#reading;
    // A preview runs no getters, unless they are all that the instance has to show.
    const hasOnlyGetters =
      lacksFields && hidden!.count > 0 && glanceAt(hidden!, 0).kind === 'notice';
    return (hasOnlyGetters && this.#instanceData?.children) || previewed;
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
    const node = this.#openerData() ?? this.#instanceData;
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

  get #instanceData(): Node | undefined {
    const { lacksFields, hidden = NO_ROWS, type } = this.#reading;
    const owner = lacksFields && !this.#cachedData ? this.#owner() : undefined;
    if (owner) {
      const description =
        this.#description ?? new SelfDescription(this.reader, owner, this.lacksFields);
      const instance = { owner, key: this.key, type, hidden, description };
      this.#cachedData = { node: instanceData(this.reader, instance) };
    }
    return this.#cachedData?.node;
  }

  /** Where only a describer can reach the state, its result is a row, to be opened and searched. */
  #describedRow(): Children {
    const data = this.#instanceData?.value();
    if (!isObject(data)) return NO_ROWS;
    return listOf([this.reader.node(data, DATA_KEY, { isMetadata: true })]);
  }

  /** The describer that would tell more, and that `(` can be trusted to run. */
  get refusedDescriber(): string | undefined {
    return this.jsonFailure === 'was not run' ? 'toJSON' : this.#description?.refusedName;
  }

  /** Why its `toJSON` is not its data, where it would be. */
  get jsonFailure(): JsonFailure | undefined {
    return this.lacksFields ? this.#description?.jsonFailure : undefined;
  }

  /** What its `toJSON` has computed, and so none of its rows has. A search finds it in this row. */
  get aliases(): string[] | undefined {
    const { lacksFields, hidden } = this.#reading;
    const json = lacksFields && hidden!.count > 0 ? this.#description?.json : undefined;
    if (!isObject(json)) return undefined;
    const rows = Array.from({ length: hidden!.count }, (_, index) => glanceAt(hidden!, index));
    const inRows = new Set(
      rows.flatMap((row) => [fieldNameOf(row.key), row.identity ? '' : row.text()]),
    );
    return textsIn(json).filter((text) => !inRows.has(text));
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
    const { reader } = this;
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
      return opener && readWithLibrary(this.reader, owner, opener);
    } catch {
      // The object only resembles the library's value, or comes from a newer version.
      return undefined;
    }
  }
}
