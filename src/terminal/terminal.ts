import type { Size } from '#core/input.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { sleep } from '#core/runtime/sleep.js';
import type { Task } from '#core/task.js';
import { hasFakeNextTick } from '#integrations/test-runners.js';
import type { DeviceEvents, Frame } from './device-events.js';
import { setWatchdogReset } from './watchdog.js';
import { holdOutput, type HeldOutput } from './sharing/held-output.js';
import { Keyboard } from './keyboard/keyboard.js';
import { Painter } from './painter.js';
import { isMainThread, realProcess, sharesScreen } from './real-process.js';
import { isProgramReadingKeys, pauseProgramInput } from './sharing/program-input.js';
import { listenToSignals } from './signals.js';
import type { Tty } from './tty.js';

// Alternate screen, hidden cursor, no wrapping at the edge, bracketed paste.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const MOUSE_ON = '\x1b[?1000h\x1b[?1006h';
const MOUSE_OFF = '\x1b[?1006l\x1b[?1000l';
const LEAVE = `${MOUSE_OFF}\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l`;

const WHOLE_SCREEN_SCROLLS = '\x1b[r';

/** If other processes write to the screen, it is repainted, and they get a strip at the bottom. */
const REPAINT_MS = 250;
const STRIP_ROWS = 2;
const MIN_ROWS_FOR_STRIP = 10;

/** Keys typed this soon after the program's start are taken to be meant for the viewer. */
const TYPE_AHEAD_SECONDS = 3;

let hasBeenTaken = false;

const system = () => loadBundle<typeof import('./system/system-bundle.js')>('system');

/** Makes the strip a scroll region, which a test reporter's line breaks and moves cannot leave. */
function confinedToStrip(painting: string, lastRow: number): string {
  const strip = `\x1b[${lastRow - STRIP_ROWS + 1};${lastRow}r\x1b[${lastRow};1H`;
  return painting && WHOLE_SCREEN_SCROLLS + painting + strip;
}

/** This process's terminal as a device: takes it over, and restores it afterwards. */
export class Terminal {
  readonly #isShared = sharesScreen();
  readonly #leaveSequence = this.#isShared ? WHOLE_SCREEN_SCROLLS + LEAVE : LEAVE;

  readonly #tty: Tty;
  readonly #tryLock: () => (() => void) | undefined;
  #unlock: (() => void) | undefined;
  readonly #painter = new Painter();
  #events: DeviceEvents | undefined;
  #output: HeldOutput | undefined;
  /** Whether the program could write over the latest frame. */
  #mayBeOverwritten = false;
  /** The steps that restore the terminal. They run in reverse order. */
  #undo: (() => void)[] = [];
  #keyboard: Keyboard | undefined;
  #stopSignals: (() => void) | undefined;
  #hasMouse = false;
  #isBlocking = false;
  #isWatchdogArmed = false;
  /** From the latest call of `size`, so it is the size that the next frame is made for. */
  #screenSize: Size = { columns: 0, rows: 0 };
  #painted = { columns: 0, rows: 0, wholeAt: 0 };

  /** `tryLock` returns the function that unlocks, or `undefined` if another viewer has the lock. */
  constructor(tty: Tty, tryLock: () => (() => void) | undefined = () => () => {}) {
    this.#tty = tty;
    this.#tryLock = tryLock;
  }

  get isLost(): boolean {
    return this.#tty.isLost;
  }

  get isTaken(): boolean {
    return this.#events !== undefined;
  }

  get repaintMs(): number | undefined {
    return this.#isShared || this.#mayBeOverwritten ? REPAINT_MS : undefined;
  }

  size(): Size {
    this.#screenSize = this.#tty.size();
    return this.#sizeForViewer();
  }

  #sizeForViewer(): Size {
    const { columns, rows } = this.#screenSize;
    const hasStrip = this.#isShared && rows >= MIN_ROWS_FOR_STRIP;
    return { columns, rows: hasStrip ? rows - STRIP_ROWS : rows };
  }

  take(events: DeviceEvents): void {
    if (this.isTaken) return;
    this.#unlock = this.#tryLock();
    if (!this.#unlock) return;
    this.#events = events;
    this.#output = holdOutput();
    // An Enter that was pressed long ago would pick, and close the viewer unseen.
    const isJustStarted = !hasBeenTaken && realProcess().uptime() < TYPE_AHEAD_SECONDS;
    const areKeysFresh = isJustStarted || isProgramReadingKeys();
    hasBeenTaken = true;
    this.#takeScreen();
    if (!areKeysFresh) this.#keyboard?.dropWaitingKeys();
  }

  release(): void {
    this.#events = undefined;
    this.#isBlocking = false;
    this.#releaseScreen();
    this.#output?.release();
    this.#unlock?.();
    this.#output = this.#unlock = undefined;
  }

  block(): void {
    this.#isBlocking = true;
    if (this.isTaken) this.#armWatchdog();
    this.#stopSignals?.();
  }

  poll(waitMs: number): void {
    if (this.#keyboard) this.#keyboard.poll(waitMs);
    else sleep(waitMs);
  }

  draw({ lines, hasMouse, caret }: Frame): void {
    if (!this.isTaken) return;
    if (hasMouse !== this.#hasMouse) this.#tty.write(hasMouse ? MOUSE_ON : MOUSE_OFF);
    this.#hasMouse = hasMouse;
    this.#invalidateIfStale();
    const { rows } = this.#screenSize;
    const hasStrip = this.#painted.rows < rows;
    // Others write where the cursor is, so with a strip it stays there.
    const painting = this.#painter.paint(lines, hasStrip ? undefined : caret);
    this.#tty.write(hasStrip ? confinedToStrip(painting, rows) : painting);
    // Signal handlers protect the first frame, so it need not wait for the watchdog to start.
    this.#armWatchdog();
  }

  interruptibly(work: () => void): boolean {
    return this.#keyboard?.interruptibly(work) ?? false;
  }

  bell(): void {
    if (this.isTaken) this.#tty.write('\x07');
  }

  suspend(): void {
    // The whole process group stops, as for Ctrl+Z in a cooked terminal. The call returns on `fg`.
    if (process.platform !== 'win32') this.#lend(() => realProcess().kill(0, 'SIGTSTP'));
  }

  copy(text: string): string {
    return system().copyText(text, (sequence) => this.#tty.write(sequence));
  }

  open(program: 'pager' | 'editor', file: string, line?: number): void {
    this.#lend(() =>
      this.#tty.withStdio((stdio) => system().runProgram(program, file, line, stdio)),
    );
  }

  pipe(command: string, input: Iterable<string>): Task<string> {
    const canStream = !this.#isBlocking && !hasFakeNextTick(realProcess());
    return system().pipeThroughShell(command, input, canStream);
  }

  #armWatchdog(): void {
    if (!this.#isWatchdogArmed) setWatchdogReset(this.#tty, this.#leaveSequence);
    this.#isWatchdogArmed = true;
  }

  #invalidateIfStale(): void {
    const { columns, rows } = this.#sizeForViewer();
    const now = performance.now();
    this.#mayBeOverwritten ||= this.#output?.mayLeak() ?? false;
    const isOverdue = now - this.#painted.wholeAt >= (this.repaintMs ?? Infinity);
    if (!isOverdue && columns === this.#painted.columns && rows === this.#painted.rows) return;
    // Every line is now painted again, so only a leak that goes on still counts.
    this.#mayBeOverwritten = this.#output?.mayLeak() ?? false;
    this.#painter.invalidate();
    this.#painted = { columns, rows, wholeAt: now };
  }

  /** Lends the terminal to another program. This program's output stays held. */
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
      this.#events?.onRedraw();
    }
  }

  #takeScreen(): void {
    const tty = this.#tty;
    const host = realProcess();
    const events = this.#events!;
    const release = () => this.release();
    this.#undo = pauseProgramInput();
    this.#hasMouse = this.#isWatchdogArmed = false;
    if (this.#isBlocking || !isMainThread()) this.#armWatchdog();
    const keyboard = new Keyboard(tty, {
      onInput: (chunk) => events.onInput(chunk),
      onLost: () => this.#lose(),
    });
    this.#keyboard = keyboard;
    tty.write(ENTER);
    this.#painter.invalidate();
    host.prependListener('exit', release);
    this.#undo.push(() => {
      host.off('exit', release);
      this.#stopSignals?.();
      this.#keyboard = undefined;
      tty.write(this.#leaveSequence);
      keyboard.close();
      setWatchdogReset(tty, '');
    });
    if (this.#isBlocking) return;
    keyboard.listen();
    this.#stopSignals = listenToSignals({
      onResize: () => events.onRedraw(),
      onSuspend: () => this.suspend(),
      release,
      onEnd: () => events.onEnd(),
    });
  }

  #releaseScreen(): void {
    for (const undo of this.#undo.splice(0).reverse()) undo();
  }

  #lose(): void {
    const events = this.#events;
    this.#tty.isLost = true;
    this.release();
    events?.onEnd();
  }
}
