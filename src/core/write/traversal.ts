// How every writer walks a value. It ends cycles, and notes what is left out.
// A shared object is written in full wherever it stands. If that would blow the output up, each
// object is instead written at one place, its *home*, and referred to everywhere else.
import type { Key, Node } from '../tree/node.js';
import { indexKey, MAX_COMPUTED_DEPTH, noticeNode, propertyKey, MAX_DEPTH } from '../tree/nodes.js';
import { displayPath } from '../tree/path.js';
import { dataOf, isCollection, type Collection, type Entry } from './data.js';
import { blowsUp, collectionOf, isSmall, sharedIdentity, type Pausing } from './repeats.js';
import { WriteReport } from './report.js';
import { createPacer, Trail } from './walking.js';

/** A value of up to this size is measured at its first repeat. */
const MAX_EAGERLY_MEASURED_VALUES = 5000;
/** A larger one only at a repeat that is not small, at this depth, or after this many objects. */
const MAX_UNMEASURED_DEPTH = 64;
const MAX_UNMEASURED_OBJECTS = 4_000_000;

/** A position in the output. */
interface Place {
  readonly parent?: Place;
  readonly step?: string | number;
  /** The places below it that were chosen in advance, by the position of their entry. */
  planned?: Map<number, Place>;
}

/** A value at its place. */
export interface Visit extends Entry {
  readonly place?: Place;
  readonly parent?: Visit;
  readonly depth?: number;
  readonly computedDepth?: number;
}

function pathOf(place: Place): string {
  const keys: Key[] = [];
  for (let each = place; each.parent; each = each.parent) {
    keys.push(typeof each.step === 'number' ? indexKey(each.step) : propertyKey(each.step!));
  }
  return displayPath(keys.reverse());
}

function visitOf(entry: Entry, position: number, parent: Visit): Visit {
  const step = entry.name ?? position;
  return {
    ...entry,
    place: parent.place?.planned?.get(position) ?? { parent: parent.place, step },
    parent,
    depth: (parent.depth ?? 0) + 1,
    computedDepth: (parent.computedDepth ?? 0) + (entry.node.computed ? 1 : 0),
  };
}

export class Traversal {
  readonly root: Visit;
  readonly report: WriteReport;
  readonly #rowLevels: number;
  readonly #trail = new Trail();
  /** Until the value has been measured, these are the places where each object was first written. */
  readonly #homes = new Map<object, Place>();
  readonly #smallObjects = new Set<object>();
  #repeats: 'unseen' | 'unmeasured' | 'written' | 'referred to' = 'unseen';

  /** `rowLevels` is 1 for JSON Lines and 2 for CSV: the list and its rows are not values. */
  constructor(node: Node, report = new WriteReport(), rowLevels = 0) {
    this.root = { node, place: {} };
    this.report = report;
    this.#rowLevels = rowLevels;
    const identity = sharedIdentity(node);
    if (identity) this.#homes.set(identity, this.root.place!);
    this.report.leaveOutHiddenRows(node);
  }

  /**
   * The entries of a list or record, with a remark in place of each that must not be entered.
   * `undefined` is a chance to pause.
   */
  *entries(parent: Visit, data: Collection): Generator<Visit | undefined> {
    const level = parent.depth ?? 0;
    if (level >= this.#rowLevels) this.#trail.enter(parent.node);
    let position = 0;
    for (const entry of data.entries(this.report)) {
      if (entry) this.report.leaveOutHiddenRows(entry.node);
      yield entry?.node.children ? yield* this.#visit(entry, position, parent) : entry;
      if (entry) position++;
    }
    if (level >= this.#rowLevels) this.#trail.leave(parent.node);
  }

  *#visit(entry: Entry, position: number, parent: Visit): Pausing<Visit> {
    const { node } = entry;
    const identity = sharedIdentity(node);
    const isRow = !parent.parent && this.#rowLevels > 0;
    const isUndecided = this.#repeats === 'unseen' || this.#repeats === 'unmeasured';
    if (identity && isUndecided && collectionOf(node)) yield* this.#decide(node, identity, parent);

    const visit = visitOf(entry, position, parent);
    const remark = isRow ? undefined : this.#remarkFor(visit, identity);
    if (remark) {
      return { ...entry, node: { ...noticeNode(node.key, `[${remark}]`), kind: 'string' } };
    }
    if (identity && this.#repeats !== 'written' && !this.#homes.has(identity)) {
      this.#homes.set(identity, visit.place!);
    }
    return visit;
  }

  #remarkFor({ node, place }: Visit, identity: object | undefined): string | undefined {
    const home = this.#repeats === 'referred to' && identity && this.#homes.get(identity);
    const isElsewhere = home && home !== place;
    const barrier = this.#trail.barrier(node);
    if (!(isElsewhere || barrier) || !isCollection(dataOf(node))) return undefined;
    this.report.isCutShort ||= barrier === 'Too deep' && !isElsewhere;
    if (!isElsewhere) return barrier;
    this.report.hasReferences = true;
    return `Same as ${pathOf(home)}`;
  }

  /** Measures the whole value once there is a sign that it may blow up. That takes a second walk. */
  *#decide(node: Node, identity: object, parent: Visit): Pausing<void> {
    const isRepeat = this.#homes.has(identity);
    let blows: boolean | undefined;
    if (isRepeat && this.#repeats === 'unseen') {
      this.#repeats = 'unmeasured';
      blows = yield* blowsUp(this.root.node, this.#rowLevels, MAX_EAGERLY_MEASURED_VALUES);
    }
    if (blows === undefined && (yield* this.#mayBlowUp(node, identity, parent))) {
      blows = yield* blowsUp(this.root.node, this.#rowLevels, Infinity);
    }
    if (blows === undefined) return;
    this.#repeats = blows ? 'referred to' : 'written';
    if (blows) yield* this.#chooseHomes(parent);
    else this.#homes.clear();
  }

  *#mayBlowUp(node: Node, identity: object, { depth = 0 }: Visit): Pausing<boolean> {
    if (depth > MAX_UNMEASURED_DEPTH || this.#homes.size > MAX_UNMEASURED_OBJECTS) return true;
    const isRepeated = this.#homes.has(identity) && !this.#trail.barrier(node);
    if (!isRepeated || this.#smallObjects.has(identity)) return false;
    if (!(yield* isSmall(node))) return true;
    this.#smallObjects.add(identity);
    return false;
  }

  /** Gives each object that is still to be written its nearest place, so that nesting stays low. */
  *#chooseHomes(current: Visit): Pausing<void> {
    const isDue = createPacer();
    let level: Visit[] = [];
    for (let open: Visit | undefined = current; open; open = open.parent) level.unshift(open);
    while (level.length > 0) {
      const next: Visit[] = [];
      for (const parent of level) {
        const data = dataOf(parent.node);
        let position = 0;
        for (const entry of isCollection(data) ? data.entries() : []) {
          if (isDue()) yield;
          const visit = entry && this.#plan(entry, position++, parent);
          if (visit) next.push(visit);
        }
      }
      level = next;
    }
  }

  #plan(entry: Entry, position: number, parent: Visit): Visit | undefined {
    const identity = sharedIdentity(entry.node);
    if ((identity && this.#homes.has(identity)) || !collectionOf(entry.node)) return undefined;
    const visit = visitOf(entry, position, parent);
    if (visit.computedDepth! > MAX_COMPUTED_DEPTH || visit.depth! > MAX_DEPTH) return undefined;
    (parent.place!.planned ??= new Map()).set(position, visit.place);
    if (identity) this.#homes.set(identity, visit.place!);
    return visit;
  }
}
