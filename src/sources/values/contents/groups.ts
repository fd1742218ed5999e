// Closed rows that hold properties which would otherwise fill the screen.
import { plural } from '#core/text/numbers.js';
import type { Children, Node } from '#core/tree/node.js';
import { concatenated, listOf } from '#core/tree/nodes.js';
import { hasInspector, processorTimeMs, runPure } from '../inspector/inspector.js';
import { propertyChildren, type Owner, type PropertyName } from './properties.js';
import type { Reader } from '../reader.js';
import { findDescriptor, getterOf, type Getter } from '../reflect.js';
import type { Contents } from './slots.js';

const MIN_FOLDED_GETTERS = 6;
/** An object with more properties than this is a table of data, and is not searched for getters. */
const MAX_EXAMINED_NAMES = 1000;
const SORTING_BUDGET_MS = 200;

export function groupNode(
  reader: Reader,
  owner: Owner,
  name: string,
  members: readonly PropertyName[],
  label = plural(members.length, 'field'),
): Node {
  return {
    key: { kind: 'label', text: `[[${name}]]`, isGroup: true },
    kind: 'object',
    type: 'Object',
    label,
    isMetadata: true,
    startsClosed: true,
    children: propertyChildren(reader, owner, members, true),
    text: () => '',
    value: () => owner.receiver,
  };
}

/** Whether V8 let a getter run. This only sorts rows: each is still tried when it is shown. */
const verdicts = new WeakMap<Getter, boolean>();

function isRunnable({ target, receiver }: Owner, name: PropertyName, deadline: number): boolean {
  const getter = getterOf(findDescriptor(target, name));
  if (!getter) return true;
  const known = verdicts.get(getter);
  if (known !== undefined) return known;
  // An own property is data, and a folded one is not written. So it is only folded when refused.
  const isOwn = Object.hasOwn(target, name);
  if (processorTimeMs() > deadline) return isOwn;
  const verdict = runPure(getter, receiver) !== undefined;
  if (verdict || !isOwn) verdicts.set(getter, verdict);
  return verdict;
}

function unrunGetters(owner: Owner, getters: readonly PropertyName[]): PropertyName[] {
  const deadline = processorTimeMs() + SORTING_BUDGET_MS;
  return getters.filter((name) => !isRunnable(owner, name, deadline));
}

/** Quicker than a descriptor, which matters as every large object is searched. */
const lookUpGetter = Reflect.get(Object.prototype, '__lookupGetter__') as (
  name: PropertyName,
) => Getter | undefined;

function ownGetters(object: object, names: readonly PropertyName[]): PropertyName[] {
  if (names.length < MIN_FOLDED_GETTERS || names.length > MAX_EXAMINED_NAMES) return [];
  try {
    return names.filter((name) => lookUpGetter.call(object, name));
  } catch {
    // A module's export throws until it is initialised.
    return [];
  }
}

/** Children that are only made when one of their members is read. */
function deferred(make: () => Children): Children {
  let children: Children | undefined;
  const made = () => (children ??= make());
  return {
    get count() {
      return made().count;
    },
    at: (index) => made().at(index),
    glance: (index) => made().glance?.(index) ?? made().at(index),
  };
}

interface Members {
  readonly own: readonly PropertyName[];
  readonly classGetters: readonly PropertyName[];
}

/** The rows of these members, with one row for the getters that cannot run, if those are many. */
export function foldingGetters(
  reader: Reader,
  owner: Owner,
  members: Members,
  rowsOf: (members: Members) => Children,
): Contents {
  const unfolded = rowsOf(members);
  const getters = [...ownGetters(owner.target, members.own), ...members.classGetters];
  if (getters.length < MIN_FOLDED_GETTERS) return { children: unfolded };

  function fold(): Children {
    const unrun = new Set(unrunGetters(owner, getters));
    if (unrun.size < MIN_FOLDED_GETTERS) return unfolded;
    const rest = (names: readonly PropertyName[]) => names.filter((name) => !unrun.has(name));
    const rows = rowsOf({ own: rest(members.own), classGetters: rest(members.classGetters) });
    const label = `${unrun.size} not run${hasInspector() ? ', as they may have effects' : ''}`;
    return concatenated(rows, listOf([groupNode(reader, owner, 'Getters', [...unrun], label)]));
  }
  // A preview runs no getters, so it does not wait for them to be sorted.
  return { children: deferred(fold), previewed: unfolded, size: unfolded.count };
}
