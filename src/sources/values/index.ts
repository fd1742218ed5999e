// Makes nodes of live JavaScript values, without side effects on the program.
// - A *reader* makes nodes, using one set of settings.
// - A *reading* is the type, text and children that were found for one object.
// - An *opener* customises the reading of one kind of value. It comes from the settings
//   (openers/opener.ts), or is built in (libraries/, orm/).
// - An *owner* is an object as both `target` (under all proxies) and `receiver` (as the program has
//   it).
import type { Key, Kind, Node } from '#core/tree/node.js';
import { amended, nodesBehindViews, ROOT_KEY } from '#core/tree/nodes.js';
import { primitiveText } from './classify.js';
import { ReadAhead } from './inspector/read-ahead.js';
import { LABEL } from './labelled.js';
import { ObjectNode } from './object-node.js';
import type { RelationSettings } from './openers/opener.js';
import type { Reader, ReadSettings, Traits } from './reader.js';
import { isObject, ownData } from './reflect.js';
import { thrownText } from './thrown.js';

export const DEFAULT_RELATIONS: RelationSettings = {
  empty: true,
  through: false,
  scoped: false,
  showKinds: true,
};

class PrimitiveNode implements Node {
  readonly kind: Kind;
  readonly type: string;
  readonly #value: unknown;

  constructor(
    value: unknown,
    readonly key: Key,
    traits?: Traits,
  ) {
    this.#value = value;
    this.kind = this.type = value === null ? 'null' : typeof value;
    if (traits) Object.assign(this, traits);
  }

  text(): string {
    return primitiveText(this.#value);
  }

  value(): unknown {
    return this.#value;
  }
}

function labelText(label: unknown, value: unknown): string {
  try {
    return String(
      typeof label === 'function' ? (label as (value: unknown) => unknown)(value) : label,
    );
  } catch (thrown) {
    return `label failed: ${describeThrown(thrown)}`;
  }
}

function readerOf(settings: ReadSettings, plain?: Reader, ahead?: ReadAhead): Reader {
  const reader: Reader = {
    settings,
    ahead,
    trusted: new Set(),
    get plain() {
      return plain ?? reader;
    },
    node(value, key, traits) {
      if (!isObject(value)) return new PrimitiveNode(value, key, traits);
      const behind = nodesBehindViews.get(value);
      if (behind) return amended(behind, { key, ...traits });
      const label = ownData(value, LABEL);
      if (label === undefined) return new ObjectNode(reader, value, key, traits);
      const inner = ownData(value, 'value');
      return reader.node(inner, key, { ...traits, label: labelText(label, inner) });
    },
  };
  return reader;
}

const NO_SETTINGS: ReadSettings = { openers: [], relations: DEFAULT_RELATIONS };

/** The settings' openers take priority over the built-in ones. `relations` is read at each use. */
export function createReader(settings: ReadSettings): Reader {
  return readerOf(settings, readerOf(NO_SETTINGS), new ReadAhead());
}

let defaultReader: Reader | undefined;

function readerWithDefaults(): Reader {
  return (defaultReader ??= readerOf(NO_SETTINGS, readerOf(NO_SETTINGS)));
}

/** A live value as a node, read with the default settings. */
export function valueNode(value: unknown, key: Key = ROOT_KEY): Node {
  return readerWithDefaults().node(value, key);
}

/** `TypeError: x is not a function`, for anything at all that was thrown. Never throws itself. */
export function describeThrown(thrown: unknown): string {
  return thrownText(readerWithDefaults().plain.node(thrown, ROOT_KEY));
}
