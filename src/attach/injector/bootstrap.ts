// The function that is sent to the program as source text, so it can use nothing outside itself.
import type { AttachRequest } from '../request.js';

export interface Plan {
  /** The bundles to load, in order. The last is the agent. */
  readonly files: readonly string[];
  readonly request: AttachRequest;
  readonly closesPort: boolean;
}

type Agent = typeof import('../agent-bundle.js');

interface Bootstrap {
  /** Resolves when scry has been loaded: to nothing, or to the reason why it failed. */
  start(): Promise<string | undefined>;
  hasBegun(): boolean;
  /**
   * Attaches to a program whose event loop is stuck. Returns whether that was needed, or the
   * stack if scry cannot run there.
   */
  takeOver(): boolean | string;
}

/** V8 runs this between any two statements of the program, so it only schedules its work. */
export function bootstrap(builtIn: NodeJS.Require, plan: Plan): Bootstrap {
  const { setImmediate } = builtIn('timers') as typeof import('node:timers');
  const { createRequire } = builtIn('module') as typeof import('node:module');
  const inspector = builtIn('inspector') as typeof import('node:inspector');
  const files = [...plan.files];
  const load = createRequire(files[0]!);
  const hasBegun = () => files.length < plan.files.length;
  let isPortOpen = plan.closesPort;

  function closePort(): void {
    if (isPortOpen) inspector.close();
    isPortOpen = false;
  }

  const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

  /** Loads one bundle in each turn of the event loop, so that the program stays responsive. */
  async function start(): Promise<string | undefined> {
    try {
      let agent: Agent | undefined;
      do {
        await nextTurn();
        // `takeOver` has loaded them in the meantime.
        if (files.length === 0) return undefined;
        agent = load(files.shift()!) as Agent;
      } while (files.length > 0);
      await nextTurn();
      const begin = await agent.attach(plan.request);
      setImmediate(closePort);
      setImmediate(begin);
      return undefined;
    } catch (error) {
      setImmediate(closePort);
      return String((error as Error).message).split('\n')[0];
    }
  }

  /** A stack in V8's default format, even if the program has changed the format. */
  function currentStack(): string {
    const settings = { prepareStackTrace: undefined, stackTraceLimit: 20 };
    const swap = () => {
      for (const [name, value] of Object.entries(settings)) {
        Reflect.set(settings, name, Reflect.get(Error, name));
        Reflect.set(Error, name, value);
      }
    };
    swap();
    const { stack } = new Error();
    swap();
    return String(stack);
  }

  /** The program's frames, if it may be inside `Atomics.wait` or its WebAssembly equivalent. */
  function waitingFrames(): string[] | undefined {
    const stack = currentStack().split('\n');
    const position = stack.findIndex((frame) => /\bwait \(<anonymous>\)|wasm-function/.test(frame));
    return position < 0 ? undefined : stack.slice(position);
  }

  function takeOver(): string | boolean {
    if (hasBegun()) return false;
    const rest = files.splice(0);
    // A second atomic wait on the same thread, which scry would make, corrupts V8's memory.
    const waiting = waitingFrames();
    if (waiting) return waiting.join('\n');
    rest
      .map((file) => load(file) as Agent)
      .pop()!
      .attachToStuck(plan.request, closePort);
    return true;
  }

  return { start, hasBegun, takeOver };
}
