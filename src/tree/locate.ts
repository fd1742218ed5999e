// Following a path down the tree.
import { wait, type Task } from '../support/task.js';
import { quote } from '../text/escape.js';
import type { Children } from './node.js';
import type { PathStep } from './parse-path.js';
import { displayPath, plainStep } from './path.js';
import type { Row } from './row.js';

function* untilKnown(children: Children, count: number): Task {
  while (children.growing && children.count < count) yield* wait(() => children.grown?.());
}

function* findPosition(children: Children, position: number): Task<number> {
  yield* untilKnown(children, position < 0 ? Infinity : position + 1);
  const index = position < 0 ? children.count + position : position;
  if (index < 0 || index >= children.count) return -1;
  const { key } = children.glance?.(index) ?? children.at(index);
  const isPlaced = key.kind === 'index' || key.kind === 'member';
  return isPlaced && key.index === index ? index : -1;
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
  for (let index = 0; index < children.count; index++) {
    const { key } = children.glance?.(index) ?? children.at(index);
    if (String(plainStep(key)) === name) return index;
    if (index % 500 === 499) yield { label: 'Looking', done: index, total: children.count };
  }
  return -1;
}

function* findChild(row: Row, step: PathStep): Task<Row | undefined> {
  const { children, kind, size } = row.node;
  const isList = kind === 'array' || kind === 'bytes' || kind === 'set';
  const isPosition = isList && /^(?:0|-?[1-9]\d*)$/.test(String(step));
  let index = children && isPosition ? yield* findPosition(children, Number(step)) : -1;
  // In a sparse array, an element's index is not its position.
  const mayBeElsewhere = !isPosition || (size ?? 0) > (children?.count ?? 0);
  if (children && index < 0 && mayBeElsewhere) index = yield* findName(children, String(step));
  if (index >= 0) return row.peek(index + row.added.length);
  const added = row.added.findIndex(({ key }) => plainStep(key) === step);
  return added >= 0 ? row.peek(added) : undefined;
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
      const wanted = typeof step === 'number' ? `[${step}]` : quote(step);
      return { row, failure: `${displayPath(row.keys())} has no ${wanted}` };
    }
    row = child;
  }
  return { row };
}
