// This folder steps through a paused program. The viewer stays on the screen while the program
// runs, and shows each pause that a step leads to in the same tab.
import type { Debugger } from 'node:inspector';
import type { Ending, ViewerLoop } from '#viewer/session/viewer-loop.js';
import { realProcess } from '#terminal/real-process.js';
import { isDebuggerStatement } from '../debugger/break-locations.js';
import { programCallFrames, programFrames } from '../debugger/frame.js';
import { listen, runInterruptible, type Pause } from '../debugger/pauses.js';
import { isThrow } from '../debugger/throws.js';
import type { StepPlan, StopView } from '../trees/stop-view.js';
import { OwnCode } from './own-code.js';
import { FrameStep, stepToAnyLine, stepToLocation, type Step } from './step.js';
import { canPauseStep, pauseProgram, stopWatching, watchStep } from './step-watch.js';

/** A quicker step shows no note, so that the screen does not flicker. */
const NOTE_DELAY_MS = 150;

function runningNote(isInterrupted: boolean): string {
  if (isInterrupted) return 'The program is idle, and pauses at its next line. q lets it go on';
  return `Running…  ${canPauseStep() ? 'Esc pauses; ' : ''}q lets the program go on`;
}

type CallFrames = readonly Debugger.CallFrame[];

/** V8 can take only one step at a time. */
let active: Stepper | undefined;

export function activeStepper(): Stepper | undefined {
  return active;
}

export class Stepper {
  readonly #view: StopView;
  readonly #ownCode: OwnCode;
  readonly #stopListening = listen({ onPause: (pause) => this.#onPause(pause) });
  readonly #onExit = () => this.loop.end();
  #step: Step | undefined;
  /** The rest of a step with a count, such as `3;`. */
  #repeat: StepPlan | undefined;
  /** A pause that has been dealt with. Several listeners hear of each. */
  #handled: Pause | undefined;
  #stopCopying: (() => void) | undefined;
  #ending: Ending | undefined;
  #resumedAt = 0;
  #isInterrupted = false;
  #awaitsPause = false;
  #isReadingKeys = false;

  /** Takes the step that the user has asked for at the view's first pause. */
  constructor(
    view: StopView,
    readonly loop: ViewerLoop,
    pause: Pause,
    callFrames: CallFrames,
  ) {
    active?.loop.end();
    active = this;
    this.#view = view;
    this.#ownCode = new OwnCode(callFrames[0]!.location.scriptId, view.frame?.sourceLine?.file);
    realProcess().on('exit', this.#onExit);
    loop.onEnd((ending) => this.#finish(ending));
    this.#guarded(() => this.#resume(pause, callFrames));
  }

  /**
   * Shows a pause, whatever step was under way. For a pause in `scry.here()`, `callers` are the
   * frames that called it. Returns how the user left, unless that was by another step.
   */
  stopAt(pause: Pause, callers?: CallFrames): Ending | undefined {
    if (pause === this.#handled) return undefined;
    this.#guarded(() => {
      this.#handled = pause;
      this.#endStep();
      const callFrames = callers ?? programCallFrames(pause.callFrames);
      const frames = programFrames(callFrames);
      try {
        this.#view.moveTo({ frames }, { isAtCall: callers !== undefined });
        runInterruptible(pause, () => this.loop.block());
      } finally {
        for (const frame of frames) frame.leave();
      }
      if (!this.loop.isOver) this.#resume(pause, callFrames);
    });
    return this.#ending;
  }

  /** Lets a `debugger` statement of scry's own pause the program. */
  makeWayForPause(): void {
    this.#step = undefined;
    this.#ownCode.showTheRest();
  }

  #resume(pause: Pause, callFrames: CallFrames): void {
    this.#resumedAt = performance.now();
    this.#isInterrupted = false;
    this.#stopCopying = this.#view.printed.start();
    this.#watch();
    this.#begin(this.#view.takePlan()!, pause, callFrames);
  }

  #begin(plan: StepPlan, pause: Pause, callFrames: CallFrames): void {
    this.#handled = pause;
    if (plan.kind === 'line') {
      this.#ownCode.showTheRest();
      this.#step = stepToLocation(plan.location);
    } else {
      this.#repeat = plan.times > 1 ? { ...plan, times: plan.times - 1 } : undefined;
      this.#ownCode.foreignRangesIn(callFrames[0]!.location.scriptId);
      this.#ownCode.hideTheRest();
      this.#step = new FrameStep(plan.kind, callFrames, this.#ownCode);
    }
    this.#step.move(pause);
  }

  #onPause(pause: Pause): void {
    const step = this.#step;
    if (!step || pause === this.#handled) return;
    this.#guarded(() => {
      if (this.#awaitsPause) this.#watch();
      if (isThrow(pause)) return step.afterThrow?.(pause);
      if (isDebuggerStatement(pause.callFrames[0]!.location)) return void this.stopAt(pause);
      if (!step.hasArrived(pause)) return step.move(pause);
      if (this.#repeat) this.#begin(this.#repeat, pause, pause.callFrames);
      else this.stopAt(pause);
    });
  }

  #watch(): void {
    this.#awaitsPause = false;
    stopWatching();
    watchStep(() => this.#guarded(() => this.#readKeys()));
  }

  #readKeys(): void {
    if (!this.loop.isProgramRunning) return;
    if (performance.now() - this.#resumedAt < NOTE_DELAY_MS) return;
    this.#isReadingKeys = true;
    try {
      const key = this.loop.pollWhileRunning(runningNote(this.#isInterrupted));
      const canInterrupt = canPauseStep() && !this.#isInterrupted;
      if (key === 'quit') this.loop.end();
      else if (key && canInterrupt) this.#interrupt();
      else if (key === 'ctrl+c') this.loop.end({ kind: 'interrupted' });
    } finally {
      this.#isReadingKeys = false;
    }
  }

  #interrupt(): void {
    this.#isInterrupted = this.#awaitsPause = true;
    this.#repeat = undefined;
    this.#step = stepToAnyLine(this.#ownCode);
    pauseProgram();
  }

  #endStep(): void {
    this.#step = this.#repeat = undefined;
    this.#stopCopying?.();
    stopWatching();
  }

  #finish(ending: Ending): void {
    this.#ending = ending;
    const wasStepping = this.#step !== undefined;
    active = undefined;
    realProcess().off('exit', this.#onExit);
    this.#endStep();
    this.#ownCode.showTheRest();
    if (wasStepping && this.#isReadingKeys && canPauseStep()) this.#cancelMove();
    this.#stopListening();
  }

  /** A busy program would go on at the slow pace of V8's move, until a pause ends that. */
  #cancelMove(): void {
    const stopListening = listen({
      onPause() {
        stopWatching();
        stopListening();
      },
    });
    pauseProgram();
  }

  /** No error may reach the program. */
  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.loop.fail(error);
    }
  }
}
