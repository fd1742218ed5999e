// V8's debugger, used from inside the program that it debugs. It answers synchronously, and a
// pause lasts until the listener returns: so nothing can leave the program paused.
import type { Debugger, Runtime, Session } from 'node:inspector';
import { runInThisContext } from 'node:vm';
import { InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { hasInspector } from '#sources/values/inspector/inspector.js';
import { Script } from './script.js';

/** Values pass between scry and the debugger's expressions through a global of this name. */
export const BRIDGE = `__scry${Math.random().toString(36).slice(2, 8)}`;

export const bridge = Object.create(null) as Record<string, unknown>;

export type Pause = Debugger.PausedEventDataType;

interface Listener {
  onPause?(pause: Pause): void;
  /** Called before any of the script has run. */
  onScript?(script: Script): void;
}

const listeners = new Set<Listener>();
const scripts = new Map<string, Script>();
let session: Session | undefined;
let latestPause: Pause | undefined;
let debuggerCalls = 0;

/** Under Jest `globalThis` is a sandbox, and frames may belong to either. */
const globals = () => new Set([globalThis, runInThisContext('globalThis') as object]);

/** Gives `undefined` if V8 refuses. */
export function post<Reply>(method: string, parameters: object = {}): Reply | undefined {
  let reply: Reply | undefined;
  session?.post(method, parameters, (error, result) => {
    if (!error) reply = result as Reply;
  });
  return reply;
}

/** To be put around all that V8's debugger calls. */
export function calledByDebugger<Result>(work: () => Result): Result {
  debuggerCalls++;
  try {
    return work();
  } finally {
    debuggerCalls--;
  }
}

/** V8 crashes if a breakpoint or a session is taken away while it is using it. */
export function outsideDebugger(work: () => void): void {
  if (debuggerCalls > 0) setImmediate(outsideDebugger, work);
  else work();
}

function tellListeners(tell: (listener: Listener) => void): void {
  calledByDebugger(() => [...listeners].forEach(tell));
}

function announce(event: Debugger.ScriptParsedEventDataType): void {
  // Each evaluation of a breakpoint's condition is a script without a name.
  if (event.url === '') return;
  const { scriptId } = event;
  const readSource = () =>
    post<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId })
      ?.scriptSource;
  const script = new Script(event, readSource);
  scripts.set(scriptId, script);
  tellListeners((listener) => listener.onScript?.(script));
}

function connect(): void {
  if (!hasInspector()) throw new InputError("this needs Node's inspector, which is missing here");
  session = new (library('node:inspector').Session)();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => announce(params));
  session.on('Debugger.resumed', () => (latestPause = undefined));
  session.on('Debugger.paused', ({ params }) => {
    latestPause = params;
    tellListeners((listener) => listener.onPause?.(params));
  });
  for (const global of globals()) {
    Reflect.defineProperty(global, BRIDGE, { value: bridge, configurable: true });
  }
  // V8 would otherwise keep the source of every script that is collected.
  post('Debugger.enable', { maxScriptsCacheSize: 0 });
}

function disconnect(): void {
  post('Debugger.disable');
  session?.disconnect();
  session = latestPause = undefined;
  scripts.clear();
  for (const global of globals()) Reflect.deleteProperty(global, BRIDGE);
}

/** The debugger is on while anyone listens. The function given back ends the listening. */
export function listen(listener: Listener): () => void {
  if (!session) connect();
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    outsideDebugger(() => {
      if (listeners.size === 0 && session) disconnect();
    });
  };
}

/** Also one that another debugger began before this one was on. */
export function currentPause(): Pause | undefined {
  return latestPause;
}

export function scriptById(id: string): Script | undefined {
  return scripts.get(id);
}

export function loadedScripts(): Script[] {
  return [...scripts.values()];
}

/** Takes what an expression has left on the bridge. */
export function takeFromBridge(): unknown {
  const { value } = bridge;
  delete bridge.value;
  return value;
}

function asArgument(remote: Runtime.RemoteObject): Runtime.CallArgument {
  const { objectId, unserializableValue } = remote;
  if (objectId !== undefined) return { objectId };
  return unserializableValue ? { unserializableValue } : { value: remote.value as unknown };
}

/** The real values behind handles, of which one at least is an object. */
export function fetchValues(remotes: readonly Runtime.RemoteObject[]): unknown[] {
  post('Runtime.callFunctionOn', {
    objectId: remotes.findLast(({ type }) => type === 'object')?.objectId,
    functionDeclaration: `function (...values) { ${BRIDGE}.value = values; }`,
    arguments: remotes.map(asArgument),
    silent: true,
  });
  return (takeFromBridge() as unknown[] | undefined) ?? [];
}

/**
 * Inside a pause V8 postpones every interrupt, so that neither Ctrl+C nor a timeout could stop an
 * endless loop. It lets them through while it evaluates on a frame, so `work` is run that way.
 */
export function runInterruptible<Result>({ callFrames }: Pause, work: () => Result): Result {
  let outcome: { result: Result } | { error: unknown } | undefined;
  bridge.work = () => {
    try {
      outcome = { result: work() };
    } catch (error) {
      outcome = { error };
    }
  };
  // An evaluation that ends well writes back its copies of the variables, undoing assignments.
  const expression = `${BRIDGE}.work(); throw 0`;
  const { callFrameId } = callFrames[0]!;
  post('Debugger.evaluateOnCallFrame', { callFrameId, expression, silent: true });
  delete bridge.work;
  // A frame of another vm context does not see the bridge.
  if (!outcome) return work();
  if ('error' in outcome) throw outcome.error;
  return outcome.result;
}
