// This folder takes over a terminal for the viewer, and restores it afterwards.
// - A *device* is where the user sits: this process's terminal (terminal.ts), or a terminal in
//   another process, which is reached over a socket (remote/).
// - The *program* is the user's code that scry runs in. It shares the terminal (sharing/).
import type { Size } from '#core/input.js';
import type { Task } from '#core/task.js';
import type { UserFiles } from '#core/runtime/user-files.js';
import type { DeviceEvents, Frame } from './device-events.js';
import { Terminal } from './terminal.js';
import { openTty, type Tty } from './tty.js';

export interface Device {
  /** True once the terminal or the connection is gone. */
  readonly isLost: boolean;
  readonly isTaken: boolean;
  /** The screen is in another process. */
  readonly isRemote?: boolean;
  /** A viewer here must not keep the program from ending. */
  readonly isBackground?: boolean;
  /** If other processes write to the same screen, it must be redrawn this often. */
  readonly repaintMs?: number;
  size(): Size;

  /** Takes the screen and the keys until `release`. Does nothing while another viewer has them. */
  take(events: DeviceEvents): void;
  release(): void;
  /** No event loop runs until `release`: the caller gets its input with `poll`. */
  block(): void;
  /** Delivers pending events. If there are none, it may block for up to `waitMs`. */
  poll(waitMs: number): void;
  draw(frame: Frame): void;

  /** Runs the program's code so that Ctrl+C or Esc can stop it. Returns false if stopped. */
  interruptibly(work: () => void): boolean;
  bell(): void;
  suspend(): void;
  /** Returns where the text went, such as `the clipboard`. */
  copy(text: string): string;
  /** Hands the terminal to the user's pager or editor. The file may be removed afterwards. */
  open(program: 'pager' | 'editor', file: string, line?: number): void;
  /** Runs a shell command with `input` on its standard input, and gives its output. */
  pipe(command: string, input: Iterable<string>): Task<string>;
  /** Set when the screen is in another process, which then writes the user's files. */
  readonly userFiles?: UserFiles;
}

let tty: Tty | undefined;
let terminal: Terminal | undefined;

/** `undefined` if the process has no terminal, or one that cannot move its cursor. */
export function findTty(): Tty | undefined {
  if (process.env.TERM !== 'dumb') tty ??= openTty();
  return tty?.isLost ? undefined : tty;
}

/** This process's own terminal, if it has one. */
export function findDevice(): Device | undefined {
  const found = findTty();
  return found && (terminal ??= new Terminal(found));
}
