// An in-process session with V8's inspector. It answers synchronously and opens no port.
import type { Runtime, Session } from 'node:inspector';
import { runInThisContext } from 'node:vm';
import { library } from '#core/runtime/libraries.js';
import { IS_NODE } from '#core/runtime/runtime.js';

const OBJECT_GROUP = 'scry';
const HOLDER_NAME = '__scryHolder';

/** Values pass between this code and the inspector's expressions through this object. */
const holder: { input?: unknown; output?: unknown } = Object.create(null) as object;

let realGlobal: object | undefined;
let session: Session | null | undefined;

function connect(): Session | null {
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

/** Gives `undefined` if the inspector is missing, fails, or answers only later. */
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

/** Lends `input` to the inspector while `work` runs, and leaves no handle or global behind. */
function lending<Result>(input: unknown, work: () => Result): Result | undefined {
  // Under Jest `globalThis` is a sandbox, while the inspector sees the real one.
  realGlobal ??= runInThisContext('globalThis') as object;
  if (!hasInspector()) return undefined;
  if (!Reflect.defineProperty(realGlobal, HOLDER_NAME, { value: holder, configurable: true })) {
    return undefined;
  }
  holder.input = input;
  try {
    return work();
  } finally {
    holder.input = holder.output = undefined;
    Reflect.deleteProperty(realGlobal, HOLDER_NAME);
    post('Runtime.releaseObjectGroup', { objectGroup: OBJECT_GROUP });
  }
}

function evaluate(expression: string, options: object = {}): Runtime.RemoteObject | undefined {
  const parameters = { expression, objectGroup: OBJECT_GROUP, silent: true, ...options };
  const reply = post<Runtime.EvaluateReturnType>('Runtime.evaluate', parameters);
  return reply?.exceptionDetails ? undefined : reply?.result;
}

/** The real value behind a handle. */
function fetchValue(remote: Runtime.RemoteObject): unknown {
  const { objectId, unserializableValue } = remote;
  if (objectId === undefined && unserializableValue === undefined) return remote.value;
  post('Runtime.callFunctionOn', {
    objectId: evaluate(HOLDER_NAME)?.objectId,
    functionDeclaration: 'function (value) { this.output = value; }',
    arguments: [objectId === undefined ? { unserializableValue } : { objectId }],
  });
  return holder.output;
}

/** The object with this id in the latest heap snapshot, if it is still there. */
export function heapObject(id: number): unknown {
  return lending(undefined, () => {
    const parameters = { objectId: String(id), objectGroup: OBJECT_GROUP };
    const method = 'HeapProfiler.getObjectByHeapObjectId';
    const reply = post<{ result: Runtime.RemoteObject }>(method, parameters);
    return reply && fetchValue(reply.result);
  });
}

export type Outcome = { readonly value: unknown } | { readonly thrown: unknown };

const PURE_BUDGET_MS = 50;
const MAX_PURE_TRIES = 4;

const INPUT = `${HOLDER_NAME}.input`;
/** No function is wrapped around the call, as V8 takes long to check each one that is entered. */
const PURE_CALL = `${INPUT}.apply(${INPUT}.fn, ${INPUT}.receiver, ${INPUT}.parameters)`;

/** The time that this process has spent running, which waiting for a busy machine is no part of. */
export function processorTimeMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * V8's time limit goes by the clock, so a quick call can miss it: once through a garbage collection,
 * and several times on a busy machine. It is then tried again.
 */
function evaluatePurely(expression: string): Runtime.RemoteObject | undefined {
  for (let tries = 0; tries < MAX_PURE_TRIES; tries++) {
    const timeout = PURE_BUDGET_MS * Math.max(1, tries);
    const [started, spentBefore] = [performance.now(), processorTimeMs()];
    const result = evaluate(expression, { throwOnSideEffect: true, timeout });
    const hasTimedOut = !result && performance.now() - started >= timeout;
    const isSlowItself = tries > 0 && processorTimeMs() - spentBefore > PURE_BUDGET_MS / 2;
    if (!hasTimedOut || isSlowItself) return result;
  }
  return undefined;
}

/**
 * Calls `fn` only as long as V8 can prove that it changes nothing, and for a short time at most.
 * Gives `undefined` if it cannot; nothing has happened then.
 */
export function runPure(
  fn: (...parameters: never[]) => unknown,
  receiver?: unknown,
  parameters: readonly unknown[] = [],
): Outcome | undefined {
  // The outcome is boxed because the inspector reads properties of any object that it returns.
  const expression = `try { ({ value: ${PURE_CALL} }) } catch (thrown) { ({ thrown }) }`;
  return lending({ apply: Reflect.apply, fn, receiver, parameters }, () => {
    const box = evaluatePurely(expression);
    const functionDeclaration = `function () { ${HOLDER_NAME}.output = this; }`;
    if (box) post('Runtime.callFunctionOn', { objectId: box.objectId, functionDeclaration });
    return holder.output as Outcome | undefined;
  });
}

/** The value of a pure call that did not throw, or `undefined`. */
export function pureValue(fn: () => unknown): unknown {
  const outcome = runPure(fn);
  return outcome && 'value' in outcome ? outcome.value : undefined;
}

/**
 * A console line runs at once but is answered later, and V8 aborts the process if a garbage
 * collection comes in between. A session that has ended by then is owed no answer.
 */
function runAsConsoleLine(expression: string): void {
  const brief = connect();
  brief?.post('Runtime.evaluate', { expression, silent: true, replMode: true });
  brief?.disconnect();
}

/** Reads `#private` fields by name. One that the object lacks, or has twice, is left out. */
export function readPrivateNames(object: object, names: readonly string[]): Map<string, unknown> {
  const values = new Map<string, unknown>();
  lending(object, () => {
    const found: unknown[] = [];
    holder.output = found;
    // Only a console expression may name a private field outside its class, and not in a block.
    const reads = names.map(
      (name, index) => `void (${HOLDER_NAME}.output[${index}] = ${HOLDER_NAME}.input.${name});`,
    );
    // A read that throws ends the script, so the next script starts after it.
    for (let next = 0; next < names.length; next = Math.max(next, found.length) + 1) {
      runAsConsoleLine(reads.slice(next).join(''));
    }
    found.forEach((value, index) => values.set(names[index]!, value));
  });
  return values;
}

export interface Internals {
  /** By name, such as `[[Target]]`. */
  readonly slots: ReadonlyMap<string, unknown>;
  readonly privateMembers: readonly { name: string; descriptor: PropertyDescriptor }[];
}

interface RemoteMember {
  name: string;
  value?: Runtime.RemoteObject;
  get?: Runtime.RemoteObject;
}

interface Listing {
  result: (RemoteMember & { symbol?: Runtime.RemoteObject })[];
  internalProperties?: RemoteMember[];
  privateProperties?: RemoteMember[];
}

function listLentObject(): Listing | undefined {
  return post<Listing>('Runtime.getProperties', {
    objectId: evaluate(`${HOLDER_NAME}.input`)?.objectId,
    ownProperties: true,
    nonIndexedPropertiesOnly: true,
  });
}

/**
 * All that the inspector knows of an object. While it describes the values that it finds, it
 * may read their properties: see `mirror-safety.ts` before calling this unasked.
 */
export function readInternals(object: object): Internals | undefined {
  return lending(object, () => {
    const reply = listLentObject();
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
    return { slots, privateMembers };
  });
}

/** The names of an array's properties that are no indexes, at no cost for each element. */
export function nonIndexNames(array: object): string[] {
  const reply = lending(array, listLentObject);
  return reply?.result.flatMap(({ name, symbol }) => (symbol ? [] : name)) ?? [];
}
