// The one function that is sent to the program, as text: it can use nothing from outside itself.
import type { AttachRequest } from '../request.js';

export interface Plan {
  /** The bundles to load, in order. The last is the agent. */
  readonly files: readonly string[];
  readonly request: AttachRequest;
  readonly closesPort: boolean;
}

type Agent = typeof import('../agent-bundle.js');

export interface Bootstrap {
  /** Resolves when scry has been loaded: to nothing, or to the reason why it failed. */
  start(): Promise<string | undefined>;
  hasBegun(): boolean;
  /** For a program whose event loop does not turn, to be called while it is paused. */
  takeOver(): boolean;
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

  /** One bundle a turn, so that the program serves in between. */
  async function start(): Promise<string | undefined> {
    try {
      let agent: Agent | undefined;
      do {
        await nextTurn();
        // `takeOver` has done it meanwhile.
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

  function takeOver(): boolean {
    if (hasBegun()) return false;
    const loaded = files.splice(0).map((file) => load(file) as Agent);
    loaded.at(-1)!.attachToStuck(plan.request, closePort);
    return true;
  }

  return { start, hasBegun, takeOver };
}
