// YAML values as arrays and objects, several times faster than by way of their nodes.
import { numberValue } from '../../numbers.js';
import { wordOf } from './yaml-scalars.js';
import { Form, type YamlStore } from './yaml-store.js';
import { setProperty } from '../../nodes/plain-value.js';

function scalarValue(store: YamlStore, id: number): unknown {
  const text = store.textOf(id);
  const word = wordOf(text, store.typeOf(id));
  if (word === undefined) return text;
  if (word === 'true' || word === 'false') return word === 'true';
  return word === 'null' ? null : numberValue(word);
}

/** Aliases of one anchor give the same object. The error row is left out. */
export function yamlAsValue(store: YamlStore, root: number): unknown {
  const shared = new Map<number, object>();
  const unfilled: [id: number, target: object][] = [];

  function begin(id: number): unknown {
    const form = store.formOf(id);
    if (form === Form.Scalar) return scalarValue(store, id);
    const isShared = store.identityOf(id) !== undefined;
    if (isShared && shared.has(id)) return shared.get(id);
    const target = form === Form.Map ? {} : [];
    if (isShared) shared.set(id, target);
    unfilled.push([id, target]);
    return target;
  }

  const value = begin(root);
  for (let next = unfilled.pop(); next; next = unfilled.pop()) {
    const [id, target] = next;
    const stride = Array.isArray(target) ? 1 : 2;
    for (let index = stride - 1; index < store.memberCount(id); index += stride) {
      const member = store.memberAt(id, index);
      if (store.formOf(member) === Form.Fault) continue;
      if (Array.isArray(target)) {
        target.push(begin(member));
      } else {
        const name = store.textOf(store.memberAt(id, index - 1));
        setProperty(target, name, begin(member));
      }
    }
  }
  return value;
}
