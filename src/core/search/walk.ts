// Visiting every row, open or not, with each object entered only once.
import { wait, type Progress, type Step, type Task } from '../task.js';
import type { Direction } from '../tree/motion.js';
import { orColorCodes } from './needle.js';
import type { Children, Needle, Node } from '../tree/node.js';
import type { Row } from '../tree/row.js';
import { cached } from '../cached.js';

/** A Map holds about 16 million entries. Beyond this, shared objects are entered at each place. */
const MAX_REMEMBERED_OBJECTS = 8_000_000;
const MAX_NEAREST_SIBLINGS = 200;

/** A hash of the row's path. A collision only means that an object is entered twice. */
function placeOf(row: Row): number {
  let hash = 0;
  for (let step = row; step.parent; step = step.parent) {
    hash = Math.imul(hash ^ (step.index + 1), 0x9e3779b1) >> 2;
  }
  return hash;
}

/** Counting a live object's rows may take a proof of each getter, so a walk puts that off. */
const isLive = ({ node }: Row) => typeof node.identity === 'object' && !node.children?.growing;

/** The nearest child from `from` on that may hold a match, or -1. */
export type Seeker = (from: number, direction: Direction) => Task<number>;

/** Lets a walk skip children. If it returns no seeker, every child is visited. */
export type SeekerFinder = (children: Children, parent: Node) => Seeker | undefined;

/** Skips the children that lack the needle, if the source has its own `seek`. */
export function needleSeeker(needle: Needle | undefined): SeekerFinder {
  const sought = needle && orColorCodes(needle);
  return (children) =>
    sought && children.seek && ((from, direction) => children.seek!(sought, from, direction));
}

export class Walker {
  /** The one place at which each object is entered, so that all walks visit the same rows. */
  #entryPlaces = new Map<object | number, number>();
  /** By the place of their parent, the rows that no seeker may skip. */
  #waypoints = new Map<number, Set<number>>();

  readonly #seekerOf: SeekerFinder;
  /** Whether children that are still being read are worth waiting for. */
  readonly #awaitsGrowth: () => boolean;

  constructor(seekerOf: SeekerFinder, awaitsGrowth: () => boolean) {
    this.#seekerOf = seekerOf;
    this.#awaitsGrowth = awaitsGrowth;
  }

  /** A walker that skips other rows, but enters each object at the same place as this one. */
  withSeekers(seekerOf: SeekerFinder): Walker {
    const walker = new Walker(seekerOf, this.#awaitsGrowth);
    walker.#entryPlaces = this.#entryPlaces;
    walker.#waypoints = this.#waypoints;
    return walker;
  }

  /** Makes this row and its ancestors the places at which their objects are entered. */
  enterThrough(row: Row): void {
    for (const each of row.lineage()) this.#enters(each);
    this.neverSkip(row);
  }

  /** For a row of a live value, which may have changed since the row was made. */
  neverSkip(row: Row): void {
    const lineage = row.lineage();
    if (!lineage.some(({ node }) => node.identity)) return;
    for (const { parent, index } of lineage) {
      if (parent) cached(this.#waypoints, placeOf(parent), () => new Set()).add(index);
    }
  }

  /** The rows after or before `from`, to the end of the tree, mixed with task steps to yield. */
  *rows(from: Row, direction: Direction): Generator<Row | Step, void, unknown> {
    const next = (row: Row) => (direction === 1 ? this.#after(row) : this.#before(row));
    for (let row = yield* next(from); row; row = yield* next(row)) yield row;
  }

  /**
   * `from` and the rows after it, level by level, with a limited number from each parent. An
   * object that this walk meets first is from then on entered by its shortest path.
   */
  *nearestFirst(from: Row): Generator<Row | Step, void, unknown> {
    const firstChildren: [parent: Row, index: number][] = [];
    for (let row = from; row.parent; row = row.parent) {
      firstChildren.push([row.parent, row.index + 1]);
    }
    if (this.#enters(from)) firstChildren.unshift([from, 0]);
    yield from;
    for (const [parent, first] of firstChildren) {
      for (let next = first, left = MAX_NEAREST_SIBLINGS; left > 0; left--) {
        const index = yield* this.#candidate(parent, next, 1);
        if (index < 0) break;
        const row = parent.peek(index);
        yield row;
        if (this.#enters(row)) firstChildren.push([row, 0]);
        next = index + 1;
      }
    }
  }

  *last(top: Row): Task<Row> {
    let row = top;
    while (this.#enters(row)) {
      const { children } = row.node;
      while (children?.growing && this.#awaitsGrowth()) yield* wait(() => children.grown?.());
      const index = yield* this.#candidate(row, row.count - 1, -1);
      if (index < 0) break;
      row = row.peek(index);
    }
    return row;
  }

  *#after(from: Row): Task<Row | undefined> {
    const first = this.#enters(from) ? yield* this.#candidate(from, 0, 1) : -1;
    if (first >= 0) return from.peek(first);
    for (let row = from; row.parent; row = row.parent) {
      const index = yield* this.#candidate(row.parent, row.index + 1, 1);
      if (index >= 0) return row.parent.peek(index);
    }
    return undefined;
  }

  *#before({ parent, index }: Row): Task<Row | undefined> {
    const previous = parent ? yield* this.#candidate(parent, index - 1, -1) : -1;
    return previous < 0 ? parent : yield* this.last(parent!.peek(previous));
  }

  #enters(row: Row): boolean {
    if (row.added.length > 0) return true;
    const { children, identity } = row.node;
    if (!children || !(row.isWithinBounds || row.isOpen)) return false;
    if (!identity) return true;
    const place = this.#entryPlaces.get(identity);
    if (place !== undefined) return place === placeOf(row);
    const mayHaveRows = isLive(row) || children.count > 0;
    if (mayHaveRows && this.#entryPlaces.size < MAX_REMEMBERED_OBJECTS) {
      this.#entryPlaces.set(identity, placeOf(row));
    }
    return true;
  }

  /** The nearest child from `from` on that may hold a match, or -1. */
  *#candidate(parent: Row, from: number, direction: Direction): Task<number> {
    const { children } = parent.node;
    for (let start = from; ;) {
      const known = start === 0 && isLive(parent) ? 1 : parent.count;
      const wasGrowing = direction === 1 && children?.growing;
      if (start >= 0 && start < known) {
        const seeker = children && this.#seekerOf(children, parent.node);
        const found = seeker ? yield* this.#seek(parent, seeker, start, direction) : start;
        if (found >= 0 && found < parent.count) return found;
      }
      if (!wasGrowing) return -1;
      // The last child may have been read only in part.
      start = Math.max(start, known - 1);
      if (parent.count > known || !children.growing) continue;
      if (!this.#awaitsGrowth()) return -1;
      yield* wait(() => children.grown?.());
    }
  }

  *#seek(parent: Row, seeker: Seeker, from: number, direction: Direction): Task<number> {
    const offset = parent.added.length;
    const waypoints = this.#waypoints.size > 0 && this.#waypoints.get(placeOf(parent));
    // The last of a run of waypoints does ask the seeker, which so learns what it cannot search.
    const isInRun = waypoints && waypoints.has(from) && waypoints.has(from + direction);
    if (from < offset || isInRun) return from;
    const own = yield* seeker(from - offset, direction);
    // Added rows are not part of the source, so its own search cannot see them.
    const candidates = [...(parent.alteredChildren ?? [])]
      .filter((row) => !row.isRemoved)
      .map((row) => row.index);
    if (waypoints) candidates.push(...[...waypoints].filter((index) => index < parent.count));
    if (own >= 0) candidates.push(own + offset);
    if (offset > 0) candidates.push(offset - 1);
    const ahead = candidates.filter((index) => (index - from) * direction >= 0);
    return ahead.sort((a, b) => (a - b) * direction)[0] ?? -1;
  }
}

/** How far down the tree a row is, judged by its first few ancestors. */
export function progressAt(row: Row, label: string): Progress {
  let done = 0;
  let share = 1;
  for (const step of row.lineage().slice(1, 6)) {
    share /= Math.max(1, step.parent!.count);
    done += step.index * share;
  }
  return { label, done, total: 1 };
}
