// A bundler's runtime keeps its modules in a table, as `require.cache` does. Their exports lead to
// a function of each module, which a walk from the program's roots may be too short to reach.
import { types } from 'node:util';
import { isObject, ownData, ownDescriptor, ownKeys } from '#sources/values/reflect.js';
import { closureOf } from '../debugger/closures.js';
import { valuesOf } from '../debugger/variables.js';

/** More than one, since a module may pass on what another exports. */
const FUNCTIONS_PER_MODULE = 3;

function entriesOf(table: unknown): [unknown, unknown][] {
  if (!isObject(table) || types.isProxy(table) || typeof table === 'function') return [];
  if (types.isMap(table)) return [...Map.prototype.entries.call(table)] as [unknown, unknown][];
  return ownKeys(table).map((key) => [key, ownData(table, key)]);
}

/** An export is a value, or a getter that the bundler has put in the module's scope. */
function functionsAmong(exports: unknown): object[] {
  if (!isObject(exports) || types.isProxy(exports) || types.isModuleNamespaceObject(exports)) {
    return [];
  }
  const members = ownKeys(exports).map((key) => {
    const descriptor: { get?: unknown; value?: unknown } | undefined = ownDescriptor(exports, key);
    return descriptor?.get ?? descriptor?.value;
  });
  const functions = [exports, ...members].filter((each) => typeof each === 'function');
  return functions.slice(0, FUNCTIONS_PER_MODULE);
}

/** `load` is what a runtime's file exports. It yields `undefined` as a chance to pause. */
export function* bundledFunctions(load: unknown): Generator<object | undefined> {
  const scopes = typeof load === 'function' ? (closureOf(load)?.scopes ?? []) : [];
  const tables = scopes.flatMap(({ object }) => [...valuesOf(object).values()]);
  for (const [id, module] of tables.flatMap(entriesOf)) {
    const isLibrary = typeof id === 'string' && id.includes('node_modules');
    if (isLibrary || !isObject(module) || types.isProxy(module)) continue;
    yield* functionsAmong(ownData(module, 'namespaceObject') ?? ownData(module, 'exports'));
    yield undefined;
  }
}
