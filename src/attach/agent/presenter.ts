// A *presenter* shows the agent's results to the user: in the viewer, or printed.
import type { Tab } from '#viewer/state/tab.js';
import type { ViewerLoop } from '#viewer/session/viewer-loop.js';
import type { Task } from '#core/task.js';
import type { Place } from '../request.js';
import { InputError, UsageError } from '#core/errors.js';
import { describeThrown } from '#sources/values/index.js';

/** The user's standard streams, which may be in another process. */
export interface Output {
  write(text: string): void;
  warn(text: string): void;
  /** True while the reader is slower than the writer. */
  readonly isBehind: boolean;
  hasReader(): boolean;
}

/** Opens rows of a new tab, given the height of the screen. */
export type Arrange = (tab: Tab, height: number) => void;

/** Receives the passes of a watched line. */
export interface LineReport {
  add(pass: unknown): void;
  /** Called when the line has been loaded, or turns out to have no code. */
  refresh(): void;
}

export interface Presenter {
  /** Present once there is a viewer. */
  readonly loop?: ViewerLoop;
  /** Shows a tab while the program keeps running. */
  show(tab: Tab, arrange?: Arrange): Task;
  /** Shows a tab while the program is paused. Returns when the user leaves or takes a step. */
  showStopped(tab: Tab, arrange?: Arrange): void;
  /** `waitingText` is shown until the first pass. */
  report(place: Place, waitingText: () => string): LineReport;
  warn(text: string): void;
}

/** The message for an error that scry has caught so that it does not reach the program. */
export function failureText(error: unknown): string {
  const isForUser = error instanceof InputError || error instanceof UsageError;
  return isForUser ? error.message : `a fault in scry: ${describeThrown(error)}`;
}
