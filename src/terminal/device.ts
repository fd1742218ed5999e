import type { Size } from '#core/input.js';
import type { Task } from '#core/task.js';
import type { UserFiles } from '#core/runtime/user-files.js';
import type { DeviceEvents, Frame } from './device-events.js';
import { Terminal } from './terminal.js';
import { openTty, type Tty } from './tty.js';

/** Where the user sits: at this process's terminal, or at another's, over a socket. */
export interface Device {
  /** Set once the user's side has gone away. */
  readonly isLost: boolean;
  readonly isTaken: boolean;
  /** A viewer here must not keep the program from ending. */
  readonly isBackground?: boolean;
  /** Where others write to the same screen, a frame is wanted this often. */
  readonly repaintMs?: number;
  size(): Size;

  /** Takes the screen and the keys, until `release`. While they are another's, it does nothing. */
  take(events: DeviceEvents): void;
  release(): void;
  /** No event loop runs until `release`: the caller gets its input with `poll`. */
  block(): void;
  /** Reports to the events what has come. It may wait up to `waitMs` for something. */
  poll(waitMs: number): void;
  draw(frame: Frame): void;

  /** Runs the program's code so that Ctrl+C or Esc can stop it. Says whether it ran to its end. */
  interruptibly(work: () => void): boolean;
  bell(): void;
  suspend(): void;
  /** Says where the text went: `the clipboard`. */
  copy(text: string): string;
  /** Hands the terminal to the user's pager or editor. The file may be removed afterwards. */
  open(program: 'pager' | 'editor', file: string, line?: number): void;
  /** Runs a shell command with `input` on its standard input, and gives its output. */
  pipe(command: string, input: Iterable<string>): Task<string>;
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
