// What an instance without enumerable fields shows, given the data that was found for it.
import { DATA_KEY, fieldNameOf } from '#core/tree/hidden-rows.js';
import type { Children, Node } from '#core/tree/node.js';
import { concatenated, glanceAt, listOf, glanceAtAll } from '#core/tree/nodes.js';
import { instanceData, notInData, type Instance } from './instance-data.js';
import type { Reader } from './reader.js';
import { NO_ROWS, type Reading } from './reading.js';
import { isObject } from './reflect.js';
import { textsIn } from './self-description.js';

export class FieldlessInstance {
  readonly #reader: Reader;
  readonly #reading: Reading;
  readonly #instance: Instance;
  /** Boxed, so that an instance without data is not examined again. */
  #data: { readonly node: Node | undefined } | undefined;
  #children: Children | undefined;
  #hidden: Children | undefined;

  constructor(reader: Reader, reading: Reading, instance: Instance) {
    this.#reader = reader;
    this.#reading = reading;
    this.#instance = instance;
  }

  get data(): Node | undefined {
    return (this.#data ??= { node: instanceData(this.#reader, this.#instance) }).node;
  }

  /** With no private field or getter to show, the data gets a row, so it can be opened and searched. */
  get children(): Children {
    if (this.#children) return this.#children;
    const [row, { children }] = [this.#dataRow(), this.#reading];
    return (this.#children = row.count > 0 ? concatenated(row, children) : children);
  }

  #dataRow(): Children {
    const data = this.#instance.hidden.count === 0 ? this.data?.value() : undefined;
    if (!isObject(data)) return NO_ROWS;
    return listOf([this.#reader.node(data, DATA_KEY, { isMetadata: true })]);
  }

  /** The rows that its data lacks. */
  get hidden(): Children {
    const { data } = this;
    const { hidden } = this.#instance;
    const { unwritten = NO_ROWS } = this.#reading;
    return (this.#hidden ??= data ? concatenated(notInData(hidden, data), unwritten) : hidden);
  }

  /** A preview runs no getters, unless they are all that the instance has to show. */
  get previewed(): Children | undefined {
    const { hidden } = this.#instance;
    // Getters come last, and a glance at one gives a notice.
    const hasOnlyGetters = hidden.count > 0 && glanceAt(hidden, 0).kind === 'notice';
    return hasOnlyGetters ? this.data?.children : undefined;
  }

  /** The texts in its `toJSON` result that no child row has. For these, a search stops on the instance. */
  get aliases(): string[] | undefined {
    const { hidden, description } = this.#instance;
    const json = hidden.count > 0 ? description.json : undefined;
    if (!isObject(json)) return undefined;
    const textsOf = (row: Node) => [
      fieldNameOf(row.key),
      ...(isObject(row.identity) ? textsIn(row.identity).texts : [row.text()]),
    ];
    const inRows = new Set(glanceAtAll(hidden).flatMap(textsOf));
    return textsIn(json).texts.filter((text) => !inRows.has(text));
  }
}
