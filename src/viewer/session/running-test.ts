// Vitest ends a test's process soon after the test, also one that timed out with its viewer open.
import type { Visit } from './visit.js';

const NO_TIMEOUT = 0;
const ADVICE =
  "scry: time in the viewer counts towards the test's timeout: use scry.sync(), or --testTimeout=0\n";

interface VitestWorker {
  readonly current?: {
    readonly context?: {
      readonly signal?: AbortSignal;
      onTestFinished?(handler: () => Promise<void>, timeout: number): void;
    };
  };
}

/** Has the Vitest test that is running, if any, wait for the user to leave the viewer. */
export function holdRunningTest(visit: Visit): void {
  const worker = Reflect.get(globalThis, '__vitest_worker__') as VitestWorker | undefined;
  const context = worker?.current?.context;
  async function waitForUser(): Promise<void> {
    if (visit.isOver) return;
    await new Promise((resolve) => visit.onEnd(resolve));
    if (context?.signal?.aborted) process.stderr.write(ADVICE);
  }
  try {
    context?.onTestFinished?.(waitForUser, NO_TIMEOUT);
  } catch {
    // Vitest refuses this while it runs those very handlers.
  }
}
