import type { Task } from '../support/task.js';
import { copyText } from '../system/clipboard.js';
import { runProgram } from '../system/programs.js';
import { pipeThroughShell } from '../system/shell.js';
import type { Device } from '../terminal/device.js';
import { runInterruptibly } from '../terminal/interrupt.js';
import { KeyDecoder } from '../terminal/key-decoder.js';
import { Painter } from '../terminal/painter.js';
import { isMainThread, Terminal } from '../terminal/terminal.js';
import { renderFrame } from '../ui/render-frame.js';
import type { Scope } from '../values/expression.js';
import type { Host } from '../state/host.js';
import type { Outcome, Viewer } from '../viewer/viewer.js';

/** While work goes on, frames that no key asked for come no more often than this. */
const BUSY_FRAME_MS = 50;
/** Where another thread or a test runner writes to the same screen, it is repainted this often. */
const REPAINT_MS = 250;
/** How often the blocking loop looks for keys: just after one, and when the user has paused. */
const EAGER_POLL_MS = 2;
const IDLE_POLL_MS = 40;

export type Ending = Outcome | { readonly kind: 'failed'; readonly error: unknown };

/** One stay in the viewer, from taking the terminal to handing it back. */
export class Visit implements Host {
  hasEventLoop = true;
  /** True while a key or a job is being handled. */
  isInTurn = false;
  isOver = false;

  readonly #terminal: Terminal;
  readonly #decoder = new KeyDecoder();
  readonly #painter = new Painter();
  readonly #listeners: ((ending: Ending) => void)[] = [];
  readonly #sharesScreen =
    !isMainThread() || 'VITEST' in process.env || 'JEST_WORKER_ID' in process.env;
  #drawnAt = -Infinity;
  #repaintedAt = 0;
  #isUrgent = true;
  #cancelTimer: (() => void) | undefined;

  constructor(
    private readonly device: Device,
    private readonly viewer: () => Viewer,
    readonly scope: Scope,
  ) {
    this.#terminal = new Terminal(device, {
      onInput: (chunk) => {
        this.#receive(chunk);
        this.#stepAndSchedule();
      },
      onResize: () => this.#schedule(0),
      onReturn: () => {
        this.#painter.forget();
        this.#isUrgent = true;
        this.wake();
      },
      onEnd: () => this.#end({ kind: 'quit' }),
    });
  }

  onEnd(listener: (ending: Ending) => void): void {
    this.#listeners.push(listener);
  }

  /** Runs on the event loop. It starts a tick later, when a REPL has finished with its line. */
  start(): void {
    if (!this.#terminal.isTaken) this.#schedule(0);
    else this.wake();
  }

  /** Runs to the end without the event loop. */
  block(): void {
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    this.hasEventLoop = false;
    this.#cancelTimer?.();
    this.#terminal.block();
    let dueAt = 0;
    let typedAt = performance.now();
    while (!this.isOver) {
      const now = performance.now();
      if (this.#isUrgent || now >= dueAt || this.#hasResized())
        dueAt = now + (this.#step() ?? Infinity);
      const isBusy = dueAt <= performance.now();
      // On Windows the read blocks, so work must come first.
      const mayRead = !this.isOver && !(process.platform === 'win32' && dueAt < Infinity);
      const chunk = mayRead ? this.device.readNow() : undefined;
      if (chunk) {
        this.#receive(chunk);
        typedAt = now;
      } else if (this.device.isLost) this.#end({ kind: 'quit' });
      else if (!isBusy && !this.isOver) {
        Atomics.wait(sleeper, 0, 0, now - typedAt < 1000 ? EAGER_POLL_MS : IDLE_POLL_MS);
      }
    }
  }

  wake(): void {
    if (!this.#terminal.isTaken) return;
    const frameDueIn = Math.max(0, this.#drawnAt + BUSY_FRAME_MS - performance.now());
    this.#schedule(this.viewer().hasRunnableWork ? 0 : frameDueIn);
  }

  interruptibly(work: () => void): boolean {
    const run = () => runInterruptibly(this.device, work, (bytes) => this.#receive(bytes));
    return process.platform === 'win32' ? this.#terminal.cooked(run) : run();
  }

  bell(): void {
    if (this.#terminal.isTaken) this.device.write('\x07');
  }

  suspend(): void {
    this.#terminal.suspend();
  }

  copy(text: string): string {
    return copyText(text, (sequence) => this.device.write(sequence));
  }

  open(program: 'pager' | 'editor', file: string, line?: number): void {
    this.#terminal.lend(() =>
      this.device.withStdio((stdio) => runProgram(program, file, line, stdio)),
    );
  }

  pipe(command: string, input: Iterable<string>): Task<string> {
    return pipeThroughShell(command, input, this.hasEventLoop);
  }

  #receive(chunk: Uint8Array): void {
    this.viewer().receive(this.#decoder.push(chunk));
    this.#isUrgent = true;
  }

  #hasResized(): boolean {
    const { columns, rows } = this.device.size();
    const { size } = this.viewer();
    return columns !== size.columns || rows !== size.rows;
  }

  #schedule(delay: number | undefined): void {
    this.#cancelTimer?.();
    if (delay === undefined || this.isOver || !this.hasEventLoop) return;
    const step = () => this.#stepAndSchedule();
    const immediate = delay === 0 ? setImmediate(step) : undefined;
    const timeout = delay > 0 ? setTimeout(step, delay) : undefined;
    this.#cancelTimer = () => (immediate ? clearImmediate(immediate) : clearTimeout(timeout));
  }

  #stepAndSchedule(): void {
    this.#schedule(this.#step());
  }

  /** One turn and, if due, one frame. Gives the milliseconds until the next step is needed. */
  #step(): number | undefined {
    if (this.isOver) return undefined;
    const viewer = this.viewer();
    try {
      this.#terminal.take();
      if (this.#hasResized()) {
        viewer.resize(this.device.size());
        this.#painter.forget();
        this.#isUrgent = true;
      }
      if (this.#decoder.patience === 0) viewer.receive(this.#decoder.flush());
      this.isInTurn = true;
      viewer.turn();
      this.isInTurn = false;
      if (viewer.outcome) this.#end(viewer.outcome);
      else this.#draw(viewer);
    } catch (error) {
      this.#end({ kind: 'failed', error });
    }
    if (this.isOver) return undefined;
    const delays = [
      viewer.nextTurnIn,
      this.#decoder.patience,
      this.#sharesScreen ? REPAINT_MS : undefined,
    ];
    const delay = Math.min(...delays.map((each) => each ?? Infinity));
    return delay < Infinity ? delay : undefined;
  }

  #draw(viewer: Viewer): void {
    const now = performance.now();
    const isDue = this.#isUrgent || viewer.nextTurnIn !== 0 || now - this.#drawnAt >= BUSY_FRAME_MS;
    if (!isDue) return;
    if (this.#sharesScreen && now - this.#repaintedAt >= REPAINT_MS) {
      this.#painter.forget();
      this.#repaintedAt = now;
    }
    this.#terminal.setMouse(viewer.tab.settings.mouse);
    this.device.write(this.#painter.paint(renderFrame(viewer.screen())));
    this.#drawnAt = now;
    this.#isUrgent = false;
  }

  #end(ending: Ending): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#cancelTimer?.();
    this.#terminal.release();
    this.viewer().endVisit();
    for (const listener of this.#listeners.splice(0)) listener(ending);
  }
}
