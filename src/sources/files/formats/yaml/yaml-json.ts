// Writes YAML values as JSON, several times faster than a walk through their nodes.
import { escapeText } from '#core/text/escape.js';
import { wordOf } from './yaml-scalars.js';
import { Form, type YamlStore } from './yaml-store.js';

const PIECE_LENGTH = 2 ** 14;

interface OpenCollection {
  readonly id: number;
  readonly isMap: boolean;
  /** The line break and indentation at its level. */
  readonly margin: string;
  readonly memberCount: number;
  next: number;
}

function stringAsJson(text: string): string {
  const needsNoEscape = /^[ !#-[\]-~]*$/.test(text);
  return needsNoEscape ? `"${text}"` : escapeText(JSON.stringify(text));
}

/** For a store that `isJson`. It does not recurse, since aliases can nest to any depth. */
export function* yamlAsJson(store: YamlStore, root: number, indent: number): Iterable<string> {
  const step = ' '.repeat(indent);
  const colon = indent > 0 ? ': ' : ':';
  const open: OpenCollection[] = [];

  function begin(id: number, margin: string): string {
    const form = store.formOf(id);
    if (form === Form.Scalar) {
      const text = store.textOf(id);
      return wordOf(text, store.typeOf(id)) ?? stringAsJson(text);
    }
    const isMap = form === Form.Map;
    open.push({ id, isMap, margin, memberCount: store.memberCount(id), next: 0 });
    return isMap ? '{' : '[';
  }

  let json = begin(root, indent > 0 ? '\n' : '');
  for (let parent = open.at(-1); parent; parent = open.at(-1)) {
    const { id, isMap, margin, memberCount } = parent;
    if (parent.next === memberCount) {
      json += (memberCount > 0 ? margin : '') + (isMap ? '}' : ']');
      open.pop();
      continue;
    }
    const inner = margin + step;
    json += parent.next > 0 ? `,${inner}` : inner;
    if (isMap) json += stringAsJson(store.textOf(store.memberAt(id, parent.next++))) + colon;
    json += begin(store.memberAt(id, parent.next++), inner);
    if (json.length < PIECE_LENGTH) continue;
    yield json;
    json = '';
  }
  yield json;
}
