// Heading rows, which group other rows and stand for no object of the program's.
import { isBuiltin } from 'node:module';
import type { Children, Key, Node } from '#core/tree/node.js';
import {
  listOf,
  nodesBehindViews,
  noticeNode,
  propertyKey,
  containerNode,
} from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import type { Reader } from '#sources/values/reader.js';
import { isObject } from '#sources/values/reflect.js';
import { isBoilerplate, UNAVAILABLE, type Values } from '../debugger/variables.js';

interface GroupTraits extends Partial<Pick<Node, 'note' | 'isMetadata' | 'summary'>> {
  readonly isList?: boolean;
  /** Its `value()` reads members lazily, since reading them all is slow. */
  readonly isCostly?: boolean;
  /** Members of a costly group that an expression can name, though they have no row. */
  readonly unlisted?: () => readonly Node[];
  readonly onReread?: () => void;
}

function plainValue(rows: readonly Node[]): object {
  const members = rows.filter(({ kind }) => kind !== 'notice');
  return Object.fromEntries(members.map((row) => [plainStep(row.key), row.value()]));
}

function lazyView(group: Node, rows: readonly Node[], unlisted: readonly Node[] = []): object {
  const view = {};
  for (const row of [...rows, ...unlisted]) {
    const name = plainStep(row.key);
    const member = {
      get: () => row.value(),
      enumerable: !unlisted.includes(row),
      configurable: true,
    };
    if (!Object.hasOwn(view, name)) Object.defineProperty(view, name, member);
  }
  nodesBehindViews.set(view, group);
  return view;
}

/** `read` is called when the rows are first needed, and again for `r` and `F`. */
export function groupNode(key: Key, read: () => readonly Node[], traits: GroupTraits = {}): Node {
  const { isList, isCostly, unlisted, onReread, ...shown } = traits;
  let cached: readonly Node[] | undefined;
  const rows = () => (cached ??= read());
  const group: Node = {
    ...containerNode(key, isList ? 'array' : 'object'),
    // A heading shows no type.
    summary: (isOpen) => (isOpen ? [] : undefined),
    ...shown,
    get children(): Children {
      return listOf(rows());
    },
    value() {
      if (isList) return rows().map((row) => row.value());
      return isCostly ? lazyView(group, rows(), unlisted?.()) : plainValue(rows());
    },
    reread() {
      onReread?.();
      return groupNode(key, read, traits);
    },
  };
  return group;
}

/** A function, or named like an import: `fs`, or a compiler's `db_1` or `import_db`. */
function isCode([name, value]: [string, unknown]): boolean {
  if (typeof value === 'function') return true;
  return isObject(value) && (isBuiltin(name) || /_1$|^import_/.test(name));
}

/** A row for each variable. Functions and imports come last, as they are seldom wanted. */
export function variableRows(reader: Reader, values: Values): Node[] {
  const shown = [...values].filter(([name]) => !isBoilerplate(name));
  return shown
    .toSorted((a, b) => Number(isCode(a)) - Number(isCode(b)))
    .map(([name, value]) =>
      value === UNAVAILABLE
        ? noticeNode(propertyKey(name), 'no value at this point')
        : reader.node(value, propertyKey(name)),
    );
}
