// What scry must know about Vitest when a test opens the viewer.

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

export const isInVitest = () => 'VITEST' in process.env;

/** In watch mode, Vitest's main process reads the terminal for its own shortcuts. */
export const isVitestWatching = () => process.env.VITEST_MODE === 'WATCH';

/**
 * Makes the running Vitest test, if there is one, wait until the user has left the viewer. Vitest
 * would end the process soon after the test, even if it timed out with the viewer open.
 */
export function holdRunningTest(viewer: {
  readonly isOver: boolean;
  onEnd(listener: () => void): void;
}): void {
  const worker = Reflect.get(globalThis, '__vitest_worker__') as VitestWorker | undefined;
  const context = worker?.current?.context;
  async function waitForUser(): Promise<void> {
    if (viewer.isOver) return;
    await new Promise<void>((resolve) => viewer.onEnd(resolve));
    if (context?.signal?.aborted) process.stderr.write(ADVICE);
  }
  try {
    context?.onTestFinished?.(waitForUser, NO_TIMEOUT);
  } catch {
    // Vitest throws if it is already running its `onTestFinished` handlers.
  }
}
