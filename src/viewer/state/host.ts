import type { UserFiles } from '#core/runtime/user-files.js';
import type { Task } from '#core/task.js';
import type { Scope } from '#sources/values/expressions/expression.js';

/** What the viewer needs from the terminal and the program. */
export interface Host {
  /** False under `scry.sync`, where no promise can settle. */
  readonly hasEventLoop: boolean;
  readonly scope: Scope;
  /** Set when the screen is in another process, which then writes the user's files. */
  readonly userFiles?: UserFiles;
  /** Schedules an update, after a change that no key caused. */
  wake(): void;
  /** Runs the program's code so that Ctrl+C or Esc can stop it. Says whether it ran to its end. */
  interruptibly(work: () => void): boolean;
  bell(): void;
  suspend(): void;
  /** Says where the text went: `the clipboard`. */
  copy(text: string): string;
  /** Hands the terminal to the user's pager or editor until that ends. */
  open(program: 'pager' | 'editor', file: string, line?: number): void;
  /** Runs a shell command with `input` on its standard input, and gives its output. */
  pipe(command: string, input: Iterable<string>): Task<string>;
}
