import { types } from 'node:util';
import type { Task } from '../support/task.js';
import type { Children, ExtensionKind, Key, Kind, Node } from '../tree/node.js';
import { concatenated, labelKey, listOf } from '../tree/nodes.js';
import { objectKind, objectText, objectType } from './classify.js';
import { contentsOf, elementsOf, shownNames } from './contents.js';
import { hiddenFields } from './hidden-fields.js';
import { iteration } from './iterate.js';
import type { Opener } from './opener.js';
import { enumerableNames, propertyChildren, type Owner } from './properties.js';
import { describeOpaqueProxy, unwrapProxies } from './proxies.js';
import { relationRows, runQuery } from './queries.js';
import type { Reader, Traits } from './reader.js';
import { proxyChildren, type Contents } from './slots.js';
import { thrownNode } from './thrown.js';

/** Everything about an object that takes more than a glance to find out. */
interface Reading extends Contents {
  readonly kind: Kind;
  readonly type: string;
  readonly size?: number;
  readonly opener?: Opener<object>;
  readonly activate?: () => Task<Node>;
}

/** A live object. It is read when first asked, and keeps that reading until `reread`. */
export class ObjectNode implements Node {
  readonly aside: boolean | undefined;
  readonly computed: boolean | undefined;
  readonly label: string | undefined;
  #cached: Reading | undefined;

  constructor(
    private readonly reader: Reader,
    readonly identity: object,
    readonly key: Key,
    private readonly traits?: Traits,
  ) {
    this.aside = traits?.aside;
    this.computed = traits?.computed;
    this.label = traits?.label;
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
    const { opener, type } = this.#reading;
    if (opener || type === 'Proxy' || !types.isProxy(this.identity)) return this.traits?.note;
    return [this.traits?.note, 'proxy'].filter(Boolean).join(' · ');
  }

  get children(): Children {
    return this.#reading.children;
  }

  text(): string {
    return this.#reading.text ?? '';
  }

  value(): unknown {
    return this.identity;
  }

  data(): Node | undefined {
    const data = this.#reading.opener?.data?.(this.identity);
    return data === undefined ? undefined : this.reader.node(data, this.key);
  }

  reread(): Node {
    return new ObjectNode(this.reader, this.identity, this.key, this.traits);
  }

  extension(kind: ExtensionKind): (() => Task<Node[]>) | undefined {
    const { reader, identity } = this;
    const { opener } = this.#reading;
    if (kind === 'relations') return relationRows(reader, opener?.relations?.(identity) ?? []);
    const owner = this.#owner();
    if (!owner) return undefined;
    if (kind === 'iterate') return iteration(reader, owner);
    return () => {
      const shown = opener?.children ? undefined : shownNames(owner.target, this.kind);
      return hiddenFields(reader, owner, shown);
    };
  }

  #owner(): Owner | undefined {
    const target = unwrapProxies(this.identity);
    return target && { target, receiver: this.identity };
  }

  get #reading(): Reading {
    return (this.#cached ??= this.#read());
  }

  #read(): Reading {
    try {
      const opener = this.reader.settings.openers.find((each) => each.when(this.identity));
      return opener ? this.#readWith(opener) : this.#readPlainly();
    } catch (thrown) {
      const plain = this.#readPlainly();
      // What was thrown is shown without openers, or one that always throws would never stop.
      const failure = thrownNode(this.reader.plain, thrown, labelKey('opener failed'), true);
      return { ...plain, children: concatenated(listOf([failure]), plain.children) };
    }
  }

  #readPlainly(): Reading {
    const { reader, identity } = this;
    const owner = this.#owner();
    if (!owner) {
      const text = describeOpaqueProxy(identity);
      return { kind: 'object', type: 'Proxy', text, children: proxyChildren(reader, identity) };
    }
    const { target } = owner;
    const kind = objectKind(target);
    const type = objectType(target, kind);
    const {
      children,
      size,
      pending,
      text = objectText(target, kind),
    } = contentsOf(reader, owner, kind);
    if (target === identity) return { kind, type, text, size, pending, children };
    const withSlots = concatenated(children, proxyChildren(reader, identity));
    return { kind, type, text, size: size ?? children.count, pending, children: withSlots };
  }

  #readWith(opener: Opener<object>): Reading {
    const { reader, identity, key } = this;
    const query = opener.query?.(identity);
    const shown = opener.children?.(identity) ?? (query && {});
    const base = shown ? this.#readStandIn(shown) : this.#readPlainly();
    return {
      ...base,
      opener,
      type: String(opener.type?.(identity) ?? base.type),
      text: String(opener.preview?.(identity) ?? base.text ?? ''),
      activate: query && (() => runQuery(reader, key, query)),
    };
  }

  /** Reads the array, Map or object that an opener gave for this object's rows. */
  #readStandIn(standIn: object): Reading {
    const owner = { target: standIn, receiver: standIn };
    const kind = objectKind(standIn);
    const elements = elementsOf(this.reader, owner, kind);
    const target = this.#owner()?.target;
    return {
      kind: elements ? kind : 'object',
      type: target ? objectType(target, 'object') : 'Proxy',
      children: elements ?? propertyChildren(this.reader, owner, enumerableNames(standIn)),
    };
  }
}
