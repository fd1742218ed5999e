// What scry must know about Vitest when a test opens the viewer.

const NO_TIMEOUT = 0;
const ADVICE = "scry: time in the viewer counts towards the test's timeout: use --testTimeout=0\n";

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

interface OpenViewer {
  readonly isOver: boolean;
  /** True during a step. */
  readonly isProgramRunning: boolean;
  end(): void;
  onEnd(listener: () => void): void;
}

/** The signals of the tests whose timeout has been explained. */
const explainedTimeouts = new WeakSet<AbortSignal>();

function explainTimeout(signal: AbortSignal | undefined): void {
  if (!signal?.aborted || explainedTimeouts.has(signal)) return;
  explainedTimeouts.add(signal);
  process.stderr.write(ADVICE);
}

/**
 * Keeps the running Vitest test, if there is one, from ending with the viewer open. Vitest would
 * write its report on the viewer's screen, where it is lost, and then end the process. If the test
 * finishes during a step, the viewer closes. Otherwise the test waits for the user to leave.
 */
export function holdRunningTest(viewer: OpenViewer): void {
  const worker = Reflect.get(globalThis, '__vitest_worker__') as VitestWorker | undefined;
  const context = worker?.current?.context;
  async function waitForViewer(): Promise<void> {
    if (viewer.isProgramRunning) viewer.end();
    if (!viewer.isOver) await new Promise<void>((resolve) => viewer.onEnd(resolve));
    explainTimeout(context?.signal);
  }
  try {
    context?.onTestFinished?.(waitForViewer, NO_TIMEOUT);
  } catch {
    // Vitest throws if it is already running its `onTestFinished` handlers.
  }
}
