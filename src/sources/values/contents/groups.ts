// Closed rows that hold properties which would otherwise fill the screen.
import { plural } from '#core/text/numbers.js';
import type { Children, Node } from '#core/tree/node.js';
import { concatenated, listOf, containerNode, glanceAt } from '#core/tree/nodes.js';
import { hasInspector } from '../inspector/inspector.js';
import { processorTimeMs, runPure } from '../inspector/pure-calls.js';
import { propertyChildren, type Owner, type PropertyName } from './properties.js';
import type { Reader } from '../reader.js';
import { findDescriptor, getterOf, ownGetter, type Getter } from '../reflect.js';
import type { Contents } from './slots.js';
import { orUndefined } from '#core/errors.js';

const MIN_FOLDED_GETTERS = 6;
/** An object with more properties than this is taken for data, and not checked for getters. */
const MAX_EXAMINED_NAMES = 1000;
const CHECK_BUDGET_MS = 200;

export function groupNode(
  reader: Reader,
  owner: Owner,
  name: string,
  members: readonly PropertyName[],
  label = plural(members.length, 'field'),
): Node {
  return {
    ...containerNode({ kind: 'label', text: `[[${name}]]`, isGroup: true }, 'object'),
    label,
    isMetadata: true,
    startsClosed: true,
    children: propertyChildren(reader, owner, members, true),
    value: () => owner.receiver,
  };
}

/** Whether each getter proved pure. This only groups rows: each is tried again when it is shown. */
const isPureByGetter = new WeakMap<Getter, boolean>();

function isRunnable({ target, receiver }: Owner, name: PropertyName, deadline: number): boolean {
  const getter = getterOf(findDescriptor(target, name));
  if (!getter) return true;
  const known = isPureByGetter.get(getter);
  if (known !== undefined) return known;
  // A folded row is not written, so an own property is folded only if V8 has just refused it.
  const isOwn = Object.hasOwn(target, name);
  if (processorTimeMs() > deadline) return isOwn;
  const isPure = runPure(getter, receiver) !== undefined;
  if (isPure || !isOwn) isPureByGetter.set(getter, isPure);
  return isPure;
}

function ownGetters(object: object, names: readonly PropertyName[]): PropertyName[] {
  if (names.length < MIN_FOLDED_GETTERS || names.length > MAX_EXAMINED_NAMES) return [];
  // A module's export throws until it is initialised.
  return orUndefined(() => names.filter((name) => ownGetter(object, name))) ?? [];
}

/** Children that are made on first use. */
function deferred(make: () => Children): Children {
  let children: Children | undefined;
  const made = () => (children ??= make());
  return {
    get count() {
      return made().count;
    },
    at: (index) => made().at(index),
    glance: (index) => glanceAt(made(), index),
  };
}

interface Members {
  readonly own: readonly PropertyName[];
  readonly classGetters: readonly PropertyName[];
}

/** The members' rows. If many are impure getters, those are folded into one `[[Getters]]` row. */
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
    const deadline = processorTimeMs() + CHECK_BUDGET_MS;
    const impure = new Set(getters.filter((name) => !isRunnable(owner, name, deadline)));
    if (impure.size < MIN_FOLDED_GETTERS) return unfolded;
    const rest = (names: readonly PropertyName[]) => names.filter((name) => !impure.has(name));
    const rows = rowsOf({ own: rest(members.own), classGetters: rest(members.classGetters) });
    const label = `${impure.size} not run${hasInspector() ? ', as they may have effects' : ''}`;
    return concatenated(rows, listOf([groupNode(reader, owner, 'Getters', [...impure], label)]));
  }
  // A preview runs no getters, so it uses the unfolded rows and need not wait for the checks.
  return { children: deferred(fold), previewed: unfolded, unfolded, size: unfolded.count };
}
