// How what is found in a program reaches the user: in the viewer, or printed.
import type { Tab } from '#viewer/state/tab.js';
import type { Task } from '#core/task.js';
import type { Place } from '../request.js';

/** The user's standard streams, which may be in another process. */
export interface Output {
  write(text: string): void;
  warn(text: string): void;
  /** True while more has been written than the reader has taken. */
  readonly isBehind: boolean;
  hasReader(): boolean;
}

/** Opens rows of a new tab, given the height of the screen. */
export type Arrange = (tab: Tab, height: number) => void;

/** Takes what happens at a watched line. */
export interface LineReport {
  add(pass: unknown): void;
  /** The line has been loaded, or has turned out to have no code. */
  announce(): void;
}

export interface Presenter {
  /** Shows a tab while the program runs on. */
  show(tab: Tab, arrange?: Arrange): Task;
  /** Shows a tab while the program waits. Says whether the user left it with Ctrl+C. */
  showStopped(tab: Tab, arrange?: Arrange): boolean;
  /** `explainSilence` says why there has been no pass. */
  report(place: Place, explainSilence: () => string): LineReport;
  warn(text: string): void;
}
