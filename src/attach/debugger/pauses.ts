// V8's debugger, used from inside the program that it debugs. A pause lasts until its listeners
// return, so the program cannot be left paused.
// - A *probe* records the variables at a line without pausing. Each time the line runs is a *pass*.
// - A *watch* is a line given to `--probe` or `--break`. Both use a `Breakpoint`.
import type { Debugger } from 'node:inspector';
import { InputError } from '#core/errors.js';
import {
  bridge,
  BRIDGE,
  exposeBridge,
  hasInspector,
  onInspectorEvent,
  post,
} from '#sources/values/inspector/inspector.js';
import {
  enableDebugger,
  releasePauseHandles,
  scriptById,
  type Script,
} from '#sources/values/inspector/scripts.js';
import { outcomeOf, type Outcome } from '#sources/values/outcome.js';

export type Pause = Debugger.PausedEventDataType;

interface Listener {
  onPause?(pause: Pause): void;
  /** Called before any of the script has run. */
  onScript?(script: Script): void;
}

const listeners = new Set<Listener>();
let stopDebugging: (() => void) | undefined;
let latestPause: Pause | undefined;
let debuggerCalls = 0;
const deferred: (() => void)[] = [];

/** Wraps every callback from V8's debugger, so that `outsideDebugger` knows when to wait. */
export function calledByDebugger<Result>(work: () => Result): Result {
  debuggerCalls++;
  try {
    return work();
  } finally {
    debuggerCalls--;
  }
}

/** Defers `work` past the debugger's callbacks: V8 crashes if one removes a breakpoint. */
export function outsideDebugger(work: () => void): void {
  if (debuggerCalls === 0) return work();
  deferred.push(work);
  setImmediate(runDeferred);
}

/** Where the event loop does not turn, this must be called by other means. */
export function runDeferred(): void {
  for (const work of deferred.splice(0)) outsideDebugger(work);
}

function notifyListeners(notify: (listener: Listener) => void): void {
  calledByDebugger(() => [...listeners].forEach(notify));
}

function onScriptParsed({ scriptId }: Debugger.ScriptParsedEventDataType): void {
  const script = scriptById(scriptId);
  if (script) notifyListeners((listener) => listener.onScript?.(script));
}

function onPaused(pause: Pause): void {
  latestPause = pause;
  notifyListeners((listener) => listener.onPause?.(pause));
}

function onResumed(): void {
  latestPause = undefined;
  releasePauseHandles();
}

/** Under Jest `globalThis` is a sandbox, whose frames do not see the real global's bridge. */
function exposeBridgeToSandbox(): (() => void) | undefined {
  if (Object.hasOwn(globalThis, BRIDGE)) return undefined;
  Reflect.defineProperty(globalThis, BRIDGE, { value: bridge, configurable: true });
  return () => Reflect.deleteProperty(globalThis, BRIDGE);
}

function startDebugging(): () => void {
  if (!hasInspector()) throw new InputError("this needs Node's inspector, which is missing here");
  // The order matters: enabling reports a pause in progress, and registers each script first.
  const cleanUps = [
    exposeBridge(),
    exposeBridgeToSandbox(),
    onInspectorEvent('Debugger.paused', onPaused),
    onInspectorEvent('Debugger.resumed', onResumed),
    enableDebugger(),
    onInspectorEvent('Debugger.scriptParsed', onScriptParsed),
  ];
  return () => {
    for (const cleanUp of cleanUps.reverse()) cleanUp?.();
    stopDebugging = latestPause = undefined;
  };
}

/** The debugger is on while there is a listener. The returned function removes this one. */
export function listen(listener: Listener): () => void {
  stopDebugging ??= startDebugging();
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    outsideDebugger(() => {
      if (listeners.size === 0) stopDebugging?.();
    });
  };
}

/** Pauses the program here, and calls `work`. It is not called if the program is paused already. */
export function duringPause(work: (pause: Pause) => void): void {
  const stopListening = listen({ onPause: work });
  // eslint-disable-next-line no-debugger -- this is the pause
  debugger;
  stopListening();
}

/** The pause in progress, even if another debugger began it before this one was on. */
export function currentPause(): Pause | undefined {
  return latestPause;
}

/**
 * Inside a pause V8 postpones every interrupt, so that neither Ctrl+C nor a timeout could stop an
 * endless loop. It lets them through while it evaluates on a frame, so `work` is run that way.
 */
export function runInterruptible<Result>({ callFrames }: Pause, work: () => Result): Result {
  let outcome: Outcome<Result> | undefined;
  bridge.work = () => void (outcome = outcomeOf(work));
  // Throw, since a normal return writes back V8's copies of the variables and undoes assignments.
  const expression = `${BRIDGE}.work(); throw 0`;
  const { callFrameId } = callFrames[0]!;
  post('Debugger.evaluateOnCallFrame', { callFrameId, expression, silent: true });
  delete bridge.work;
  // A frame of another vm context does not see the bridge.
  if (!outcome) return work();
  if ('thrown' in outcome) throw outcome.thrown;
  return outcome.value;
}
