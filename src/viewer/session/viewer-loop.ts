import type { Host } from '../state/host.js';
import type { Tab } from '../state/tab.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { UserFiles } from '#core/runtime/user-files.js';
import type { DeviceEvents, Position } from '#terminal/device-events.js';
import type { Device } from '#terminal/device.js';
import { KeyDecoder } from '#terminal/keyboard/key-decoder.js';
import { frameOf, hasInkStarted } from '../components/frames.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import type { Outcome, Viewer } from '../viewer.js';
import { caretOf } from '../models/prompt-line.js';

/** While work goes on, frames that no key asked for come no more often than this. */
const BUSY_FRAME_MS = 50;
/** How often the blocking loop polls for keys: just after one, and when the user has paused. */
const EAGER_POLL_MS = 2;
const IDLE_POLL_MS = 40;
const PAUSE_MS = 1000;
/** How often to try again for a terminal that another viewer has. */
const RETRY_TAKE_MS = 50;

const STAYS_PAUSED = 'Not suspended, as the program would stay paused. Quit to let it go on';

export type Ending = Outcome | { readonly kind: 'failed'; readonly error: unknown };

/** Runs the viewer on a device until the user leaves: reads keys, gives turns and draws frames. */
export class ViewerLoop implements Host {
  hasEventLoop = true;
  /** True while a key or a job is being handled. */
  isInTurn = false;
  isOver = false;
  hasHadKeys = false;
  isProgramRunning = false;
  readonly device: Device;
  readonly scope: Scope;

  readonly #viewer: () => Viewer;
  readonly #decoder = new KeyDecoder();
  readonly #listeners: ((ending: Ending) => void)[] = [];
  #drawnAt = -Infinity;
  #typedAt = performance.now();
  #isUrgent = true;
  #dueAt = Infinity;
  #cancelTimer: (() => void) | undefined;
  #drawnLines: readonly string[] = [];

  readonly #events: DeviceEvents = {
    onInput: (chunk) => {
      this.#viewer().receive(this.#decoder.push(chunk));
      this.#typedAt = performance.now();
      this.hasHadKeys = true;
      this.#isUrgent = true;
      if (this.hasEventLoop && !this.isInTurn) this.#stepAndSchedule();
    },
    onRedraw: () => this.#redraw(),
    onError: (message) => {
      this.#viewer().fail(message);
      this.#redraw();
    },
    onEnd: () => this.end(),
  };

  constructor(device: Device, viewer: () => Viewer, scope: Scope) {
    this.device = device;
    this.#viewer = viewer;
    this.scope = scope;
  }

  get userFiles(): UserFiles | undefined {
    return this.device.userFiles;
  }

  onEnd(listener: (ending: Ending) => void): void {
    this.#listeners.push(listener);
  }

  /** Runs on the event loop. It starts a tick later, when a REPL has finished with its line. */
  start(): void {
    if (!this.device.isTaken) this.#schedule(0);
    else this.wake();
  }

  /** Runs without the event loop, to the end or until `resumeProgram`. */
  block(): void {
    if (this.isOver) return;
    this.hasEventLoop = this.isProgramRunning = false;
    this.#isUrgent = true;
    this.#cancelTimer?.();
    this.device.block();
    let dueAt = 0;
    while (!this.isOver && !this.isProgramRunning) {
      const now = performance.now();
      const needsFrame = this.device.isTaken && (this.#isUrgent || this.#hasResized());
      if (needsFrame || now >= dueAt) {
        dueAt = now + (this.#step() ?? Infinity);
      }
      const pollMs = now - this.#typedAt < PAUSE_MS ? EAGER_POLL_MS : IDLE_POLL_MS;
      const mustWait = !this.isProgramRunning && dueAt > performance.now();
      if (!this.isOver) this.device.poll(mustWait ? pollMs : 0);
    }
  }

  /** Shows the tab, unless one that was made from its rows is showing. */
  bringForward(tab: Tab): void {
    if (this.#viewer().tab.origin !== tab.origin) this.#viewer().showTab(tab);
  }

  resumeProgram(): void {
    this.isProgramRunning = true;
  }

  /** While the program runs: shows `note`, and returns a key that asks to stop it or to leave. */
  pollWhileRunning(note: string): ReturnType<Viewer['takeUrgentKey']> {
    this.device.poll(0);
    if (this.isOver) return undefined;
    const viewer = this.#viewer();
    if (this.#decoder.flushDueIn === 0) viewer.receive(this.#decoder.flush());
    // A new frame could run the program's getters, and V8 would step into Ink's WebAssembly.
    const { columns, rows } = this.device.size();
    const kept = this.#drawnLines.slice(0, Math.min(rows, this.#drawnLines.length) - 1);
    this.#paint([...kept, ` ${note}`.slice(0, columns)]);
    return viewer.takeUrgentKey();
  }

  /** Ends the loop from outside, as `q` does. */
  end(outcome: Outcome = { kind: 'quit' }): void {
    // A turn must finish first, since it holds the viewer's state.
    if (this.isInTurn) this.#viewer().leave(outcome);
    else this.#end(outcome);
  }

  fail(error: unknown): void {
    this.#end({ kind: 'failed', error });
  }

  /** Does what its timer would, in a program whose event loop is busy. */
  stepIfDue(): void {
    const isDue = this.hasEventLoop && !this.isInTurn && performance.now() >= this.#dueAt;
    if (isDue) this.#stepAndSchedule();
  }

  wake(): void {
    if (!this.device.isTaken) return;
    const frameDueIn = Math.max(0, this.#drawnAt + BUSY_FRAME_MS - performance.now());
    this.#schedule(this.#viewer().hasRunnableWork ? 0 : frameDueIn);
  }

  interruptibly(work: () => void): boolean {
    return this.device.interruptibly(work);
  }

  bell(): void {
    this.device.bell();
  }

  suspend(): void {
    // The screen's process would stop, and nothing would tell why the program does not answer.
    if (this.device.isRemote && !this.hasEventLoop) throw new InputError(STAYS_PAUSED);
    this.device.suspend();
  }

  copy(text: string): string {
    return this.device.copy(text);
  }

  open(program: 'pager' | 'editor', file: string, line?: number): void {
    this.device.open(program, file, line);
  }

  pipe(command: string, input: Iterable<string>): Task<string> {
    return this.device.pipe(command, input);
  }

  #redraw(): void {
    this.#isUrgent = true;
    this.#schedule(0);
  }

  #hasResized(): boolean {
    const { columns, rows } = this.device.size();
    const { size } = this.#viewer();
    return columns !== size.columns || rows !== size.rows;
  }

  #schedule(delay: number | undefined): void {
    this.#cancelTimer?.();
    this.#dueAt = performance.now() + (delay ?? Infinity);
    if (delay === undefined || this.isOver || !this.hasEventLoop) return;
    const step = () => this.#stepAndSchedule();
    // An immediate that is unref'd does not wake the event loop.
    if (delay === 0 && !this.device.isBackground) {
      const immediate = setImmediate(step);
      this.#cancelTimer = () => clearImmediate(immediate);
    } else {
      const timeout = setTimeout(step, delay);
      if (this.device.isBackground) timeout.unref();
      this.#cancelTimer = () => clearTimeout(timeout);
    }
  }

  #stepAndSchedule(): void {
    this.#schedule(this.#step());
  }

  /** One turn and, if due, one frame. Gives the milliseconds until the next step is needed. */
  #step(): number | undefined {
    if (this.device.isLost) this.end();
    if (this.isOver) return undefined;
    const viewer = this.#viewer();
    try {
      this.device.take(this.#events);
      if (!this.device.isTaken) return RETRY_TAKE_MS;
      this.#turn(viewer);
      if (viewer.outcome) this.#end(viewer.outcome);
      else if (!this.isProgramRunning) this.#draw(viewer);
    } catch (error) {
      this.#end({ kind: 'failed', error });
    }
    if (this.isOver) return undefined;
    if (!hasInkStarted()) return 0;
    const delays = [viewer.nextTurnIn, this.#decoder.flushDueIn, this.device.repaintMs];
    const delay = Math.min(...delays.map((each) => each ?? Infinity));
    return delay < Infinity ? delay : undefined;
  }

  #turn(viewer: Viewer): void {
    if (this.#hasResized()) {
      viewer.resize(this.device.size());
      this.#isUrgent = true;
    }
    if (this.#decoder.flushDueIn === 0) viewer.receive(this.#decoder.flush());
    this.isInTurn = true;
    try {
      viewer.turn();
    } finally {
      this.isInTurn = false;
    }
  }

  #draw(viewer: Viewer): void {
    const now = performance.now();
    const isDue = this.#isUrgent || viewer.nextTurnIn !== 0 || now - this.#drawnAt >= BUSY_FRAME_MS;
    if (!isDue) return;
    const screen = viewer.screen();
    this.#drawnLines = frameOf(screen);
    this.#paint(this.#drawnLines, caretOf(screen));
    this.#drawnAt = now;
    this.#isUrgent = !hasInkStarted();
  }

  #paint(lines: readonly string[], caret?: Position): void {
    this.device.draw({ lines, hasMouse: this.#viewer().tab.settings.mouse, caret });
  }

  #end(ending: Ending): void {
    if (this.isOver) return;
    this.isOver = true;
    this.isProgramRunning = false;
    this.#cancelTimer?.();
    this.device.release();
    this.#viewer().endSession();
    for (const listener of this.#listeners.splice(0)) listener(ending);
  }
}
