// Reads `#private` fields by name. Outside its class, only a console expression (V8's `replMode`)
// may name one, and only at its top level: not in a block or a function.
import { bridge, BRIDGE, connect, INPUT, withInput } from './inspector.js';

/**
 * A `replMode` expression runs at once but is replied to later, and V8 aborts the process if a
 * garbage collection comes in between. A temporary session avoids that, as it gets no reply.
 */
function runInReplMode(expression: string): void {
  const temporary = connect();
  temporary?.post('Runtime.evaluate', { expression, silent: true, replMode: true });
  temporary?.disconnect();
}

/** A name that the object lacks, or has twice, is left out. */
export function readPrivateNames(object: object, names: readonly string[]): Map<string, unknown> {
  const values = new Map<string, unknown>();
  withInput(object, () => {
    const found: unknown[] = [];
    bridge.output = found;
    const reads = names.map(
      (name, index) => `void (${BRIDGE}.output[${index}] = ${INPUT}.${name});`,
    );
    // A read that throws ends the script, so the next script starts after it.
    for (let next = 0; next < names.length; next = Math.max(next, found.length) + 1) {
      runInReplMode(reads.slice(next).join(''));
    }
    found.forEach((value, index) => values.set(names[index]!, value));
  });
  return values;
}

/** The values of these names in each object. It stops at an object that lacks one, or has it twice. */
export function readPrivateNamesOfAll(
  objects: readonly object[],
  names: readonly string[],
): unknown[][] {
  const found: unknown[][] = [];
  // A loop variable would need a block.
  const cursor = {
    object: objects[0],
    take(...values: unknown[]): boolean {
      cursor.object = objects[found.push(values)];
      return cursor.object !== undefined;
    },
  };
  const values = names.map((name) => `${INPUT}.object.${name}`).join(', ');
  withInput(cursor, () => runInReplMode(`while (${INPUT}.take(${values}));`));
  return found;
}
