// What `@`, `(`, `.` and `R` would add to a row.
import { stringDecoder } from '#sources/files/index.js';
import { errorCode } from '#core/errors.js';
import { runLimited } from '#core/runtime/limited.js';
import type { Task } from '#core/task.js';
import type { ExtensionKind, Node } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';

export const EXTENSION_KEYS: Record<ExtensionKind, string> = {
  fields: '@',
  iterate: '(',
  relations: '.',
  retainers: 'R',
};

const MAX_DECODED_LENGTH = 1 << 22;
const HINT_TIMEOUT_MS = 50;

export function extensionOf(node: Node, kind: ExtensionKind): (() => Task<Node[]>) | undefined {
  if (kind !== 'iterate' || node.kind !== 'string') return node.extension?.(kind);
  const text = node.text(MAX_DECODED_LENGTH + 1);
  const decode = text.length <= MAX_DECODED_LENGTH ? stringDecoder(text) : undefined;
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
type Availability = 'some' | 'none' | 'error' | 'slow';

function findAvailability(node: Node, kind: ExtensionKind): Availability {
  const ask = () => extensionOf(node, kind);
  try {
    // Only relations ask an opener, which may be anyone's code.
    const asksOpener = kind === 'relations' && node.extension !== undefined;
    return (asksOpener ? runLimited(ask, { timeout: HINT_TIMEOUT_MS }) : ask()) ? 'some' : 'none';
  } catch (error) {
    return errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? 'slow' : 'error';
  }
}

const availabilities = new WeakMap<Node, Partial<Record<ExtensionKind, Availability>>>();

export function availabilityOf(row: Row, kind: ExtensionKind): Availability {
  if (hasUsed(row, kind)) return 'none';
  const known = availabilities.get(row.node) ?? {};
  availabilities.set(row.node, known);
  return (known[kind] ??= findAvailability(row.node, kind));
}
