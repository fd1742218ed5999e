import type { Host } from '../state/host.js';
import type { JobOptions, Lane } from '../state/jobs.js';
import type { CommandInfo, HelpSearch } from '../state/key-guide.js';
import type { Layout } from '../state/layout.js';
import type { Outcome } from '../state/outcome.js';
import type { Question } from '../state/prompt/prompt.js';
import type { TabList } from '../state/tab-list.js';
import type { Tab } from '../state/tab.js';
import type { Task } from '#core/task.js';

/** All that a command can see and do. */
export interface CommandContext {
  /** The tab that was active at the key press, whichever is active by the time its work ends. */
  readonly tab: Tab;
  readonly tabs: Pick<TabList, 'all' | 'active' | 'cycle' | 'close'>;
  readonly host: Host;
  readonly isAsking: boolean;
  readonly layout: () => Layout;

  /** Starts work that belongs to `tab`. */
  readonly start: (options: JobOptions, task: Task) => void;
  readonly isRunning: (lane: Lane) => boolean;
  readonly untilEnded: (lane: Lane) => Task;
  readonly cancel: (lane: Lane) => void;
  /** Cancels all work that has a bar, in any tab. Says whether there was any. */
  readonly cancelVisibleWork: () => boolean;

  /** Adds a tab, or puts it in the place of `tab`. It is shown unless the user has left `tab`. */
  readonly openTab: (opened: Tab, place: 'beside' | 'instead') => void;
  readonly ask: (question: Question) => void;
  readonly say: (text: string) => void;
  readonly fail: (error: unknown) => void;
  readonly showHelp: (search?: HelpSearch) => void;
  /** Every command, with the keys that it has under the tab's settings. */
  readonly commands: () => readonly CommandGroup[];
  readonly noteVariable: (name: string) => void;
  readonly leave: (outcome: Outcome) => void;
}

/** `count` is the number typed before the key, if any. */
export type Action = (context: CommandContext, count: number | undefined) => void;

export interface Command extends CommandInfo {
  readonly run: Action;
  /** It acts on the targets, so its key waits for any work that is still moving the cursor. */
  readonly needsCursor?: boolean;
}

export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
}

export function command(id: string, keys: string[], description: string, run: Action): Command {
  return { id, keys, description, run };
}

/** A command that acts on the cursor's row or on the selection. */
export function rowCommand(id: string, keys: string[], description: string, run: Action): Command {
  return { id, keys, description, run, needsCursor: true };
}
