import type { Task } from '#core/task.js';
import type { Children, Key, Node } from '#core/tree/node.js';
import { indexKey, propertyKey } from '#core/tree/nodes.js';
import { errorRowNode } from '../../faults.js';
import { fitsHeap } from '../../memory.js';
import { WordNode } from '../../json/scalar-nodes.js';
import { lazyView } from '../../nodes/lazy-view.js';
import { stringNode } from '../../nodes/string-node.js';
import { DUPLICATE_NOTE, repeatedNames } from '../duplicates.js';
import { yamlAsJson } from './yaml-json.js';
import { OLD_BOOLEAN, ScalarType, wordOf } from './yaml-scalars.js';
import { Form, type YamlStore } from './yaml-store.js';
import { yamlAsValue } from './yaml-value.js';
import type { YamlScalar } from '#core/write/yaml.js';

/** How many keys `find` looks at between two pauses. */
const FIND_STEP = 10_000;
const HEAP_PER_VALUE_BYTES = 60;
/** A smaller collection is built faster than it is read through a view. */
const MIN_LAZY_VALUES = 1000;

function joinNotes(first: string | undefined, second: string | undefined): string | undefined {
  return first && second ? `${first}, ${second}` : (first ?? second);
}

function withSpelling(node: Node, yamlText: string): YamlScalar {
  return Object.assign(node, { yamlText });
}

function scalarNode(store: YamlStore, id: number, key: Key, note: string | undefined): Node {
  const text = store.textOf(id);
  const type = store.typeOf(id);
  const word = wordOf(text, type);
  if (word === undefined) {
    const node = stringNode(key, text, note);
    // In quotes, `yes` would stop being true for the many programs that read YAML 1.1.
    const isAmbiguous = type === ScalarType.Yaml12 && OLD_BOOLEAN.test(text);
    return isAmbiguous ? withSpelling(node, text) : node;
  }
  const isRespelled = word !== text && !/^(?:null|true|false)$/.test(word);
  if (!isRespelled) return new WordNode(key, word, note);
  const node = new WordNode(key, word, joinNotes(note, `written ${text}`));
  // The output has no `%YAML 1.1` line, so `1_000` would be read back as a string, and `010` as 10.
  const isPortable = wordOf(text, ScalarType.Yaml12) === word;
  return isPortable ? withSpelling(node, text) : node;
}

class Items implements Children {
  readonly count: number;
  readonly #store: YamlStore;
  readonly #id: number;

  constructor(store: YamlStore, id: number) {
    this.#store = store;
    this.#id = id;
    this.count = store.memberCount(id);
  }

  at(index: number): Node {
    return yamlNode(this.#store, this.#store.memberAt(this.#id, index), indexKey(index));
  }
}

class Entries implements Children {
  readonly count: number;
  readonly #store: YamlStore;
  readonly #id: number;
  #repeated: ReadonlySet<string> | undefined;

  constructor(store: YamlStore, id: number) {
    this.#store = store;
    this.#id = id;
    this.count = store.memberCount(id) / 2;
  }

  at(index: number): Node {
    const store = this.#store;
    const name = this.#nameAt(index);
    this.#repeated ??= repeatedNames(this.count, (each) => this.#nameAt(each));
    const isDuplicate = this.#repeated.has(name);
    const note = joinNotes(
      store.isMerged(store.memberAt(this.#id, 2 * index)) ? 'merged' : undefined,
      isDuplicate ? DUPLICATE_NOTE : undefined,
    );
    const node = yamlNode(store, store.memberAt(this.#id, 2 * index + 1), propertyKey(name), note);
    return isDuplicate ? Object.assign(node, { isDuplicate }) : node;
  }

  *find(name: string): Task<number> {
    for (let index = this.count - 1; index >= 0; index--) {
      if (this.#nameAt(index) === name) return index;
      if (index % FIND_STEP === FIND_STEP - 1) yield;
    }
    return -1;
  }

  #nameAt(index: number): string {
    return this.#store.textOf(this.#store.memberAt(this.#id, 2 * index));
  }
}

class CollectionNode implements Node {
  readonly kind: 'object' | 'array';
  readonly children: Children;
  readonly identity: object | undefined;
  readonly #store: YamlStore;
  readonly #id: number;

  constructor(
    store: YamlStore,
    id: number,
    readonly key: Key,
    readonly note: string | undefined,
  ) {
    const isMap = store.formOf(id) === Form.Map;
    this.#store = store;
    this.#id = id;
    this.kind = isMap ? 'object' : 'array';
    this.children = isMap ? new Entries(store, id) : new Items(store, id);
    this.identity = store.identityOf(id);
  }

  get type(): string {
    return this.kind === 'object' ? 'Object' : 'Array';
  }

  get json(): Node['json'] {
    if (!this.#store.isJson) return undefined;
    return (indent) => yamlAsJson(this.#store, this.#id, indent);
  }

  text(): string {
    return '';
  }

  value(): unknown {
    const fits = fitsHeap(this.#store.estimateValues(this.#id) * HEAP_PER_VALUE_BYTES);
    return fits ? yamlAsValue(this.#store, this.#id) : this.#view();
  }

  lazyValue(): unknown {
    // A view of a cycle would have no end.
    const isLazy = this.#store.isJson && this.#store.estimateValues(this.#id) >= MIN_LAZY_VALUES;
    return isLazy ? this.#view() : this.value();
  }

  #view(): object {
    return lazyView(this, () => this.children.count);
  }
}

export function yamlNode(store: YamlStore, id: number, key: Key, note?: string): Node {
  const form = store.formOf(id);
  if (form === Form.Scalar) return scalarNode(store, id, key, note);
  if (form === Form.Fault) return errorRowNode(store.textOf(id));
  return new CollectionNode(store, id, key, note);
}
