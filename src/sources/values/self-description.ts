// Previews an instance by its custom inspect function, `toJSON` or `toString`.
import { stripVTControlCharacters } from 'node:util';
import type { Task } from '#core/task.js';
import { head } from '#core/text/escape.js';
import type { Children, Node } from '#core/tree/node.js';
import { labelKey } from '#core/tree/nodes.js';
import { primitiveText } from './classify.js';
import { describersOf, hasOwnDescriber, type Describer } from './describers.js';
import type { Owner } from './contents/properties.js';
import type { Reader } from './reader.js';
import { wrapperPreview, NO_ROWS } from './reading.js';
import { isObject } from './reflect.js';
import { thrownNode } from './thrown.js';
import { cached } from '#core/cached.js';

/** Empty if the class has no useful describer, or V8 cannot prove one pure. */
export interface Description {
  readonly text?: string;
  readonly previewed?: Children;
}

const MAX_TEXT_LENGTH = 10_000;

/** A cache of each class's describers, for each reader. */
const describersByReader = new WeakMap<Reader, WeakMap<object, Describer[]>>();

function knownDescribers(reader: Reader, object: object): Describer[] {
  const byClass = cached(describersByReader, reader, () => new WeakMap<object, Describer[]>());
  const holder = hasOwnDescriber(object) ? object : Reflect.getPrototypeOf(object)!;
  return cached(byClass, holder, () => describersOf(object));
}

function oneLine(text: string): string {
  const lines = stripVTControlCharacters(head(text, MAX_TEXT_LENGTH)).split('\n');
  return lines.map((line) => line.trim()).join(' ');
}

/** Prefers a describer that returns text. The fallback is the first object that one returns. */
export function describeItself(reader: Reader, object: object): Description {
  let substitute: object | undefined;
  for (const describer of knownDescribers(reader, object)) {
    const result = describer.runIfPure(object);
    if (isObject(result)) {
      if (result !== object) substitute ??= result;
      continue;
    }
    const text = result === undefined || result === null ? '' : oneLine(primitiveText(result));
    if (text !== '' && !text.includes('[object ')) return { text, previewed: NO_ROWS };
  }
  return substitute ? { previewed: wrapperPreview(reader, substitute) } : {};
}

/** What `(` adds: the result of each describer, run with any side effects that it has. */
export function descriptionRows(
  reader: Reader,
  { target, receiver }: Owner,
): (() => Task<Node[]>) | undefined {
  const describers = describersOf(target);
  if (describers.length === 0) return undefined;
  return function* () {
    return describers.map((describer) => {
      const key = labelKey(describer.label);
      try {
        return reader.node(describer.run(receiver), key);
      } catch (thrown) {
        return thrownNode(reader, thrown, key);
      }
    });
  };
}
