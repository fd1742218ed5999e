import { isatty, WriteStream, type ReadStream } from 'node:tty';
import { library } from '../support/libraries.js';
import type { Device } from './device.js';
import { leaveLastWords } from './guardian.js';
import { holdOutput } from './held-output.js';
import { realProcess } from './real-process.js';

// Alternate screen, hidden cursor, no wrapping at the edge, bracketed paste.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const MOUSE_ON = '\x1b[?1000h\x1b[?1006h';
const MOUSE_OFF = '\x1b[?1006l\x1b[?1000l';
const LEAVE = `${MOUSE_OFF}\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l`;

const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT'] as const;

interface TerminalEvents {
  onInput(chunk: Uint8Array): void;
  onResize(): void;
  /** The screen was someone else's for a while. */
  onReturn(): void;
  /** The terminal is gone, or a signal asks the program to end. It has been handed back. */
  onEnd(): void;
}

export function isMainThread(): boolean {
  // Only the main thread has a terminal for stdout, which spares most starts a module.
  return realProcess().stdout instanceof WriteStream || library('node:worker_threads').isMainThread;
}

/** Takes the terminal over, and hands it back as it was found. */
export class Terminal {
  /** What `release` must undo, latest first. */
  #undo: (() => void)[] = [];
  #input: ReadStream | undefined;
  #hasMouse = false;
  #isBlocking = false;
  #unlisten: (() => void) | undefined;

  constructor(
    readonly device: Device,
    private readonly events: TerminalEvents,
  ) {}

  get isTaken(): boolean {
    return this.#undo.length > 0;
  }

  take(): void {
    if (this.isTaken) return;
    this.#undo = [holdOutput()];
    this.#takeScreen();
  }

  release(): void {
    this.#releaseScreen();
    this.#undo.pop()?.();
  }

  /** From now on the caller polls for input, and no event loop runs. */
  block(): void {
    this.#isBlocking = true;
    if (!this.isTaken) return;
    this.#unlisten?.();
    leaveLastWords(this.device, LEAVE);
  }

  setMouse(isOn: boolean): void {
    if (isOn !== this.#hasMouse) this.device.write(isOn ? MOUSE_ON : MOUSE_OFF);
    this.#hasMouse = isOn;
  }

  /** Lends the terminal to another program. What this one has logged stays held. */
  lend(work: () => void): void {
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
      this.events.onReturn();
    }
  }

  suspend(): void {
    // The whole process group stops, as for Ctrl+Z in a cooked terminal. The call returns on `fg`.
    if (process.platform !== 'win32') this.lend(() => realProcess().kill(0, 'SIGTSTP'));
  }

  /** Lets the terminal itself turn Ctrl+C into a signal while `work` runs. */
  cooked<Result>(work: () => Result): Result {
    this.#input?.setRawMode(false);
    try {
      return work();
    } finally {
      this.#input?.setRawMode(true);
    }
  }

  #takeScreen(): void {
    const { device } = this;
    this.#setHostAside();
    const input = (this.#input = device.openInput());
    input.on('error', () => this.#lose());
    input.setRawMode(true);
    device.write(ENTER);
    this.#hasMouse = false;
    this.#undo.push(() => {
      this.#unlisten?.();
      leaveLastWords(device, '');
      device.write(LEAVE);
      if (!input.destroyed) input.setRawMode(false);
      input.destroy();
    });
    this.#listenTo(realProcess(), 'exit', () => this.release(), this.#undo);
    if (this.#isBlocking || !isMainThread()) leaveLastWords(device, LEAVE);
    if (!this.#isBlocking) this.#listen(input);
  }

  #releaseScreen(): void {
    for (const undo of this.#undo.splice(1).reverse()) undo();
  }

  /** Stops a REPL or readline from taking keys, and from redrawing its prompt on a resize. */
  #setHostAside(): void {
    const host = realProcess();
    if (!isMainThread()) return;
    if (isatty(0)) {
      const { stdin } = host;
      const { readableFlowing, isRaw } = stdin;
      if (readableFlowing) stdin.pause();
      this.#undo.push(() => {
        // On Windows, leaving raw mode means cooked mode, whatever came before.
        if (isRaw && process.platform === 'win32') stdin.setRawMode(false).setRawMode(true);
        if (readableFlowing) stdin.resume();
      });
    }
    if (isatty(1)) {
      const listeners = host.stdout.rawListeners('resize') as (() => void)[];
      host.stdout.removeAllListeners('resize');
      this.#undo.push(() => listeners.forEach((listener) => host.stdout.on('resize', listener)));
    }
  }

  #listenTo(
    emitter: NodeJS.EventEmitter,
    event: string,
    listener: () => void,
    undo: (() => void)[],
  ): void {
    emitter.prependListener(event, listener);
    undo.push(() => emitter.off(event, listener));
  }

  #listen(input: ReadStream): void {
    const host = realProcess();
    const undo: (() => void)[] = [];
    input.on('data', (chunk: Buffer) => this.events.onInput(chunk));
    input.on('end', () => this.#lose());
    this.#listenTo(host, 'SIGWINCH', () => this.events.onResize(), undo);
    if (process.platform !== 'win32') this.#listenTo(host, 'SIGTSTP', () => this.suspend(), undo);
    for (const signal of ENDING_SIGNALS)
      this.#listenTo(host, signal, () => this.#endBy(signal), undo);
    this.#unlisten = () => undo.splice(0).forEach((each) => each());
  }

  #endBy(signal: NodeJS.Signals): void {
    const host = realProcess();
    this.release();
    // A program with a handler of its own decides for itself.
    if (host.listenerCount(signal) === 0) host.kill(host.pid, signal);
    this.events.onEnd();
  }

  #lose(): void {
    if (this.device.isLost && !this.isTaken) return;
    this.device.isLost = true;
    this.release();
    this.events.onEnd();
  }
}
