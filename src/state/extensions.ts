// What `@`, `(` and `.` would add to a row.
import { stringDecoder } from '../documents/index.js';
import { errorCode } from '../support/errors.js';
import { runLimited } from '../support/limited.js';
import type { Task } from '../support/task.js';
import type { ExtensionKind, Node } from '../tree/node.js';
import type { Row } from '../tree/row.js';

export const EXTENSION_KEYS: Record<ExtensionKind, string> = {
  fields: '@',
  iterate: '(',
  relations: '.',
  retainers: 'R',
};

const LONGEST_DECODED_STRING = 1 << 22;
const HINT_PATIENCE_MS = 50;

export function extensionOf(node: Node, kind: ExtensionKind): (() => Task<Node[]>) | undefined {
  if (kind !== 'iterate' || node.kind !== 'string') return node.extension?.(kind);
  const text = node.text(LONGEST_DECODED_STRING + 1);
  const decode = text.length <= LONGEST_DECODED_STRING ? stringDecoder(text) : undefined;
  return (
    decode &&
    function* () {
      return [decode()];
    }
  );
}

export function hasUsed(row: Row, kind: ExtensionKind): boolean {
  return row.additions.some(({ origin }) => origin === kind);
}

/** Whether a key would find something, or why that is not known. */
export type Prospect = 'some' | 'none' | 'error' | 'slow';

function findProspect(node: Node, kind: ExtensionKind): Prospect {
  const ask = () => extensionOf(node, kind);
  try {
    // Only relations ask an opener, which may be anyone's code.
    const asksOpener = kind === 'relations' && node.extension !== undefined;
    return (asksOpener ? runLimited(ask, { timeout: HINT_PATIENCE_MS }) : ask()) ? 'some' : 'none';
  } catch (error) {
    return errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? 'slow' : 'error';
  }
}

const prospects = new WeakMap<Node, Partial<Record<ExtensionKind, Prospect>>>();

export function prospectOf(row: Row, kind: ExtensionKind): Prospect {
  if (hasUsed(row, kind)) return 'none';
  const known = prospects.get(row.node) ?? {};
  prospects.set(row.node, known);
  return (known[kind] ??= findProspect(row.node, kind));
}
