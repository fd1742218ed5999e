import type { ReadStream } from 'node:tty';
import type { Size } from '../support/input.js';
import { sleep } from '../support/sleep.js';
import type { Task } from '../support/task.js';
import { copyText } from '../system/clipboard.js';
import { runProgram } from '../system/programs.js';
import { pipeThroughShell } from '../system/shell.js';
import type { DeviceEvents, Frame } from './device-events.js';
import { resetAfterDeath } from './guardian.js';
import { holdOutput } from './held-output.js';
import { runInterruptibly } from './interrupt.js';
import { Painter } from './painter.js';
import { isMainThread, realProcess, sharesScreen } from './real-process.js';
import { setProgramAside } from './set-aside.js';
import { listenToSignals } from './signals.js';
import type { Tty } from './tty.js';

// Alternate screen, hidden cursor, no wrapping at the edge, bracketed paste.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const MOUSE_ON = '\x1b[?1000h\x1b[?1006h';
const MOUSE_OFF = '\x1b[?1006l\x1b[?1000l';
const LEAVE = `${MOUSE_OFF}\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l`;

const REPAINT_MS = 250;

/** This process's terminal as a device: takes it over, and hands it back as it was found. */
export class Terminal {
  readonly repaintMs = sharesScreen() ? REPAINT_MS : undefined;

  readonly #tty: Tty;
  readonly #claimTurn: () => (() => void) | undefined;
  #endTurn: (() => void) | undefined;
  readonly #painter = new Painter();
  #events: DeviceEvents | undefined;
  #releaseOutput: (() => void) | undefined;
  /** What handing the screen back must undo, latest last. */
  #undo: (() => void)[] = [];
  #input: ReadStream | undefined;
  #stopSignals: (() => void) | undefined;
  #hasMouse = false;
  #isBlocking = false;
  #isGuarded = false;
  #painted = { columns: 0, rows: 0, wholeAt: 0 };

  /** `claimTurn` gives the function that ends the turn, or `undefined` while it is another's. */
  constructor(tty: Tty, claimTurn: () => (() => void) | undefined = () => () => {}) {
    this.#tty = tty;
    this.#claimTurn = claimTurn;
  }

  get isLost(): boolean {
    return this.#tty.isLost;
  }

  get isTaken(): boolean {
    return this.#events !== undefined;
  }

  size(): Size {
    return this.#tty.size();
  }

  take(events: DeviceEvents): void {
    if (this.isTaken) return;
    this.#endTurn = this.#claimTurn();
    if (!this.#endTurn) return;
    this.#events = events;
    this.#releaseOutput = holdOutput();
    this.#takeScreen();
  }

  release(): void {
    this.#events = undefined;
    this.#isBlocking = false;
    this.#releaseScreen();
    this.#releaseOutput?.();
    this.#endTurn?.();
    this.#releaseOutput = this.#endTurn = undefined;
  }

  block(): void {
    this.#isBlocking = true;
    if (this.isTaken) this.#guard();
    this.#stopSignals?.();
  }

  poll(waitMs: number): void {
    const chunk = this.isTaken ? this.#tty.readNow() : undefined;
    if (chunk) this.#events?.onInput(chunk);
    else if (this.isLost) this.#lose();
    else if (waitMs > 0) sleep(waitMs);
  }

  draw({ lines, hasMouse }: Frame): void {
    if (!this.isTaken) return;
    if (hasMouse !== this.#hasMouse) this.#tty.write(hasMouse ? MOUSE_ON : MOUSE_OFF);
    this.#hasMouse = hasMouse;
    this.#forgetIfStale();
    this.#tty.write(this.#painter.paint(lines));
    // Where signals are handled, the first frame need not wait for the guardian to start.
    this.#guard();
  }

  interruptibly(work: () => void): boolean {
    const run = () => runInterruptibly(this.#tty, work, (bytes) => this.#events?.onInput(bytes));
    if (process.platform !== 'win32') return run();
    // There, the console itself turns Ctrl+C into the signal.
    this.#input?.setRawMode(false);
    try {
      return run();
    } finally {
      this.#input?.setRawMode(true);
    }
  }

  bell(): void {
    if (this.isTaken) this.#tty.write('\x07');
  }

  suspend(): void {
    // The whole process group stops, as for Ctrl+Z in a cooked terminal. The call returns on `fg`.
    if (process.platform !== 'win32') this.#lend(() => realProcess().kill(0, 'SIGTSTP'));
  }

  copy(text: string): string {
    return copyText(text, (sequence) => this.#tty.write(sequence));
  }

  open(program: 'pager' | 'editor', file: string, line?: number): void {
    this.#lend(() => this.#tty.withStdio((stdio) => runProgram(program, file, line, stdio)));
  }

  pipe(command: string, input: Iterable<string>): Task<string> {
    return pipeThroughShell(command, input, !this.#isBlocking);
  }

  #guard(): void {
    if (!this.#isGuarded) resetAfterDeath(this.#tty, LEAVE);
    this.#isGuarded = true;
  }

  #forgetIfStale(): void {
    const { columns, rows } = this.size();
    const now = performance.now();
    const isOverdue = now - this.#painted.wholeAt >= (this.repaintMs ?? Infinity);
    if (!isOverdue && columns === this.#painted.columns && rows === this.#painted.rows) return;
    this.#painter.forget();
    this.#painted = { columns, rows, wholeAt: now };
  }

  /** Lends the terminal to another program. What this one has logged stays held. */
  #lend(work: () => void): void {
    const host = realProcess();
    const ignore = () => {};
    this.#releaseScreen();
    // Ctrl+C in a pager goes to this process too.
    host.on('SIGINT', ignore);
    try {
      work();
    } finally {
      host.off('SIGINT', ignore);
      this.#takeScreen();
      this.#events?.onStale();
    }
  }

  #takeScreen(): void {
    const tty = this.#tty;
    const host = realProcess();
    this.#undo = setProgramAside();
    const input = (this.#input = tty.openInput());
    input.on('error', () => this.#lose());
    this.#hasMouse = this.#isGuarded = false;
    if (this.#isBlocking || !isMainThread()) this.#guard();
    input.setRawMode(true);
    tty.write(ENTER);
    this.#painter.forget();
    const release = () => this.release();
    host.prependListener('exit', release);
    this.#undo.push(() => {
      host.off('exit', release);
      this.#stopSignals?.();
      resetAfterDeath(tty, '');
      tty.write(LEAVE);
      if (!input.destroyed) input.setRawMode(false);
      input.destroy();
    });
    if (!this.#isBlocking) this.#listen(input);
  }

  #releaseScreen(): void {
    for (const undo of this.#undo.splice(0).reverse()) undo();
  }

  #listen(input: ReadStream): void {
    const events = this.#events!;
    input.on('data', (chunk: Buffer) => events.onInput(chunk));
    input.on('end', () => this.#lose());
    this.#stopSignals = listenToSignals({
      onResize: () => events.onStale(),
      onSuspend: () => this.suspend(),
      release: () => this.release(),
      onEnd: () => events.onEnd(),
    });
  }

  #lose(): void {
    const events = this.#events;
    this.#tty.isLost = true;
    this.release();
    events?.onEnd();
  }
}
