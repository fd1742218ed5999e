// scry's one session with V8's inspector. It is in-process and synchronous, and opens no port.
// - A *handle* (`RemoteObject`) is the inspector's reference to a value.
// - The *bridge* is an object that both this code and the inspector's expressions can reach, so
//   that real values can pass between them. It is a global only while it is in use.
import type { Runtime, Session } from 'node:inspector';
import { runInThisContext } from 'node:vm';
import { library } from '#core/runtime/libraries.js';
import { IS_NODE } from '#core/runtime/runtime.js';

export const OBJECT_GROUP = 'scry';

/** The bridge's name as a global. It is unique, as a process may hold several copies of scry. */
export const BRIDGE = `__scry${process.hrtime()[1]}`;
export const bridge = Object.create(null) as Record<string, unknown>;
export const INPUT = `${BRIDGE}.input`;

let bridgeUsers = 0;
let realGlobal: object | undefined;
let session: Session | null | undefined;

export function connect(): Session | null {
  if (!IS_NODE) return null;
  try {
    const created = new (library('node:inspector').Session)();
    created.connect();
    return created;
  } catch {
    return null;
  }
}

export function hasInspector(): boolean {
  if (session === undefined) session = connect();
  return session !== null;
}

export const isScrySession = (object: object): boolean => object === session;

/** Returns `undefined` if the inspector is missing, fails, or replies asynchronously. */
export function post<Reply>(method: string, parameters: object = {}): Reply | undefined {
  let reply: Reply | undefined;
  if (!hasInspector()) return undefined;
  session!.post(method, parameters, (error, result) => {
    if (!error) reply = result as Reply;
  });
  return reply;
}

export function onInspectorEvent<Event>(
  name: string,
  listener: (event: Event) => void,
): () => void {
  const unwrap = (message: { params: Event }) => listener(message.params);
  if (hasInspector()) session!.on(name, unwrap);
  return () => session?.off(name, unwrap);
}

/** Makes the bridge a global until the returned function is called. `undefined` if that fails. */
export function exposeBridge(): (() => void) | undefined {
  // Under Jest `globalThis` is a sandbox, while the inspector sees the real one.
  const global = (realGlobal ??= runInThisContext('globalThis') as object);
  const descriptor = { value: bridge, configurable: true };
  if (!hasInspector() || !Reflect.defineProperty(global, BRIDGE, descriptor)) return undefined;
  bridgeUsers++;
  return () => {
    if (--bridgeUsers === 0) Reflect.deleteProperty(global, BRIDGE);
  };
}

/** Runs `work` with `input` on the bridge, and leaves no handle or global behind. */
export function withInput<Result>(input: unknown, work: () => Result): Result | undefined {
  const hideBridge = exposeBridge();
  if (!hideBridge) return undefined;
  bridge.input = input;
  try {
    return work();
  } finally {
    bridge.input = bridge.output = undefined;
    hideBridge();
    post('Runtime.releaseObjectGroup', { objectGroup: OBJECT_GROUP });
  }
}

/** Removes and returns the value that an expression has assigned to the bridge's `output`. */
export function takeOutput(): unknown {
  const { output } = bridge;
  bridge.output = undefined;
  return output;
}

export function evaluate(
  expression: string,
  options: object = {},
): Runtime.RemoteObject | undefined {
  const parameters = { expression, objectGroup: OBJECT_GROUP, silent: true, ...options };
  const reply = post<Runtime.EvaluateReturnType>('Runtime.evaluate', parameters);
  return reply?.exceptionDetails ? undefined : reply?.result;
}

/** The id of a handle to the input of `withInput`. */
export function inputHandleId(): string | undefined {
  return evaluate(INPUT)?.objectId;
}

function asArgument(handle: Runtime.RemoteObject): Runtime.CallArgument {
  const { objectId, unserializableValue } = handle;
  if (objectId !== undefined) return { objectId };
  return unserializableValue ? { unserializableValue } : { value: handle.value as unknown };
}

/** The real values behind handles. The bridge must be exposed. */
export function fetchValues(handles: readonly Runtime.RemoteObject[]): unknown[] {
  // The call needs a receiver from the same context as its arguments.
  const receiver = handles.findLast(({ objectId }) => objectId) ?? evaluate(BRIDGE);
  post('Runtime.callFunctionOn', {
    objectId: receiver?.objectId,
    functionDeclaration: `function (...values) { ${BRIDGE}.output = values; }`,
    arguments: handles.map(asArgument),
    silent: true,
  });
  return (takeOutput() as unknown[] | undefined) ?? [];
}

export function fetchValue(handle: Runtime.RemoteObject): unknown {
  const isInline = handle.objectId === undefined && handle.unserializableValue === undefined;
  return isInline ? handle.value : fetchValues([handle])[0];
}

/** The object with this id in the latest heap snapshot, if it is still there. */
export function heapObject(id: number): unknown {
  return withInput(undefined, () => {
    const parameters = { objectId: String(id), objectGroup: OBJECT_GROUP };
    const method = 'HeapProfiler.getObjectByHeapObjectId';
    const reply = post<{ result: Runtime.RemoteObject }>(method, parameters);
    return reply && fetchValue(reply.result);
  });
}

/** An entry of a function's `[[Scopes]]`. */
export interface CapturedScope {
  /** `Closure (name)`, `Block`, `Catch`, `With Block`, `Module` or `Script`. */
  readonly description: string;
  /** A copy of its variables. For `with`, the program's own object. */
  readonly object: object;
}

export interface Internals {
  /** By name, such as `[[Target]]`. */
  readonly slots: ReadonlyMap<string, unknown>;
  /** The scopes that a function has captured, innermost first, without the global one. */
  readonly scopes: readonly CapturedScope[];
  readonly privateMembers: readonly { name: string; descriptor: PropertyDescriptor }[];
}

interface Listing extends Runtime.GetPropertiesReturnType {
  privateProperties?: Runtime.PropertyDescriptor[];
}

function listInput(): Listing | undefined {
  return post<Listing>('Runtime.getProperties', {
    objectId: inputHandleId(),
    ownProperties: true,
    nonIndexedPropertiesOnly: true,
  });
}

/**
 * The object's internal slots and private members. The inspector may read properties of the values
 * that it finds: see `mirror-safety.ts` before calling this without the user asking.
 */
export function readInternals(object: object): Internals | undefined {
  return withInput(object, () => {
    const reply = listInput();
    const slots = new Map<string, unknown>();
    for (const { name, value } of reply?.internalProperties ?? []) {
      if (value) slots.set(name, fetchValue(value));
    }
    const privateMembers = (reply?.privateProperties ?? []).map(({ name, value, get }) => ({
      name,
      descriptor: value
        ? { value: fetchValue(value) }
        : { get: get && (fetchValue(get) as () => unknown) },
    }));
    const allScopes = Array.from((slots.get('[[Scopes]]') ?? []) as CapturedScope[]);
    const scopes = allScopes.filter(({ description }) => description !== 'Global');
    return { slots, scopes, privateMembers };
  });
}

/** The names of an array's non-index properties, without visiting its elements. */
export function nonIndexNames(array: object): string[] {
  const reply = withInput(array, listInput);
  return reply?.result.flatMap(({ name, symbol }) => (symbol ? [] : name)) ?? [];
}
