// A draft's state has the original, and a copy once something has changed. Production builds rename
// the fields, so they are found by their order.
import { types } from 'node:util';
import { objectKind, objectType } from '../classify.js';
import type { LibraryOpener } from '../openers/library-opener.js';
import { unwrapProxies } from '../inspector/proxies.js';
import { isObject, ownData } from '../reflect.js';

const STATE = Symbol.for('immer-state');
const DRAFT_POSITION = 7;
const COLLECTION_COPY_POSITION = 5;

const valuesOf = (state: object) => Object.keys(state).map((name) => ownData(state, name));

/** The target of a draft's proxy is its state, or for an array, an array that holds the state. */
function currentOfProxy(target: object): object | undefined {
  const state = Array.isArray(target) ? target.length === 1 && ownData(target, 0) : target;
  if (!isObject(state) || types.isProxy(state)) return undefined;
  const [base, draft, copy, revoke] = valuesOf(state).slice(DRAFT_POSITION - 1);
  const isState = typeof revoke === 'function' && isObject(draft) && draft !== target;
  return isState && unwrapProxies(draft) === target ? ((copy ?? base) as object) : undefined;
}

function currentOfCollection(draft: object): object | undefined {
  const state = ownData(draft, STATE);
  const values = isObject(state) ? valuesOf(state) : [];
  const position = values.indexOf(draft);
  if (position < 0) return undefined;
  return (values[COLLECTION_COPY_POSITION] ?? values[position - 1]) as object;
}

function draftOpener(current: (draft: object) => object | undefined): LibraryOpener<object> {
  return {
    when: (value) => isObject(current(value)),
    type: (draft) => objectType(current(draft)!, objectKind(current(draft)!)),
    note: 'draft',
    children: (draft) => current(draft)!,
    wrapsMembers: true,
  };
}

export const IMMER_OPENERS = [
  { ...draftOpener(currentOfCollection), mark: STATE },
  { ...draftOpener(currentOfProxy), isForProxies: true },
];
