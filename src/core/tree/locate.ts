// Following a path down the tree.
import { wait, type Task } from '../task.js';
import { quote } from '../text/escape.js';
import type { Children, Key, Node } from './node.js';
import { isGroup, glanceAt, wholeSizeOf } from './nodes.js';
import type { EntryStep, PathStep } from './parse-path.js';
import { displayPath, literalOf, plainStep } from './path.js';
import type { Row } from './row.js';

const KEYS_PER_STEP = 500;
const MAX_GROUPS = 4;

function* untilKnown(children: Children, count: number): Task {
  while (children.growing && children.count < count) yield* wait(() => children.grown?.());
}

const keyAt = (children: Children, index: number) => glanceAt(children, index).key;
const isElement = (key: Key) => key.kind === 'index' || key.kind === 'member';

/** A list's elements may be followed by named fields, as a regular expression's match is. */
function elementCount(list: Node): number {
  const { children } = list;
  let count = children!.count;
  if (wholeSizeOf(list) > count) return wholeSizeOf(list);
  while (count > 0 && !isElement(keyAt(children!, count - 1))) count--;
  return count;
}

function* findPosition(list: Node, position: number): Task<number> {
  const children = list.children!;
  yield* untilKnown(children, position < 0 ? Infinity : position + 1);
  const index = position < 0 ? elementCount(list) + position : position;
  const key = index >= 0 && index < children.count ? keyAt(children, index) : undefined;
  if (key && isElement(key) && key.index === index) return index;
  // In a sparse array, an element's index is not its position.
  const isSparse = wholeSizeOf(list) > children.count;
  return isSparse ? yield* findName(children, String(index)) : -1;
}

function* findKey(children: Children, matches: (key: Key) => boolean): Task<number> {
  for (let index = 0; index < children.count; index++) {
    if (matches(keyAt(children, index))) return index;
    if ((index + 1) % KEYS_PER_STEP === 0) {
      yield { label: 'Looking', done: index, total: children.count };
    }
  }
  return -1;
}

/** The entry whose key has this text and type, or else any child of this name. */
function* findEntry(children: Children, { text, isString }: EntryStep): Task<number> {
  const literal = isString ? quote(text) : text;
  const index = yield* findKey(
    children,
    (key) => key.kind === 'entry' && literalOf(key.node) === literal,
  );
  return index >= 0 ? index : yield* findName(children, text);
}

function* findName(children: Children, name: string): Task<number> {
  if (children.find) {
    for (;;) {
      const wasGrowing = children.growing;
      const index = yield* children.find(name);
      if (index >= 0 || !wasGrowing) return index;
      yield* untilKnown(children, children.count * 2 + 1);
    }
  }
  return yield* findKey(children, (key) => String(plainStep(key)) === name);
}

function* findOwnChild(node: Node, step: PathStep): Task<number> {
  const { children, kind } = node;
  if (!children) return -1;
  if (typeof step === 'object') return yield* findEntry(children, step);
  const isList = kind === 'array' || kind === 'bytes' || kind === 'set';
  const isPosition = isList && /^(?:0|-?[1-9]\d*)$/.test(String(step));
  return yield* isPosition ? findPosition(node, Number(step)) : findName(children, String(step));
}

function* findChild(row: Row, step: PathStep): Task<Row | undefined> {
  const index = yield* findOwnChild(row.node, step);
  if (index >= 0) return row.peek(index + row.added.length);
  const added = row.added.findIndex(({ key }) => plainStep(key) === step);
  return added >= 0 ? row.peek(added) : yield* findInGroups(row, step);
}

/** Groups are among the last rows of their parent. */
function* findInGroups(row: Row, step: PathStep): Task<Row | undefined> {
  for (let index = Math.max(0, row.count - MAX_GROUPS); index < row.count; index++) {
    const child = row.peek(index);
    const found = isGroup(child.node.key) ? yield* findChild(child, step) : undefined;
    if (found) return found;
  }
  return undefined;
}

function stepText(step: PathStep): string {
  if (typeof step === 'number') return `[${step}]`;
  return quote(typeof step === 'string' ? step : step.text);
}

interface Located {
  /** The row at the path, or the last one that the path reached. It is not stored. */
  readonly row: Row;
  /** Why the path ended early. */
  readonly failure?: string;
}

export function* locate(root: Row, steps: readonly PathStep[]): Task<Located> {
  let row = root;
  for (const step of steps) {
    const child = yield* findChild(row.cycleTarget ?? row, step);
    if (!child) {
      return { row, failure: `${displayPath(row.keys())} has no ${stepText(step)}` };
    }
    row = child;
  }
  return { row };
}
