// This folder steps through a paused program. The viewer stays on the screen while the program
// runs, and shows each pause that a step leads to in the same tab.
import type { Debugger } from 'node:inspector';
import type { Ending, ViewerLoop } from '#viewer/session/viewer-loop.js';
import { realProcess } from '#terminal/real-process.js';
import { isDebuggerStatement } from '../debugger/break-locations.js';
import { programCallFrames, programFrames, Frame, functionKeyOf } from '../debugger/frame.js';
import { listen, runInterruptible, type Pause } from '../debugger/pauses.js';
import { isThrow } from '../debugger/throws.js';
import type { StepPlan, StopView } from '../trees/stop-view.js';
import { OwnCode } from './own-code.js';
import { FrameStep, stepToAnyLine, stepToLocation, type Step } from './step.js';
import { StepWatch } from './step-watch.js';
import { plural } from '#core/text/numbers.js';
import { holdRunningTest } from '#integrations/vitest.js';

/** A quicker step shows no note, so that the screen does not flicker. */
const NOTE_DELAY_MS = 150;

const NO_SUSPEND = 'Cannot suspend during a step.';

function runningNote(step: Step | undefined, isInterrupted: boolean, canPause: boolean): string {
  if (isInterrupted) return "Waiting for the program's next line. q lets it go on";
  const state = step?.hasGivenUp ? 'Your code has returned. Running…' : 'Running…';
  return `${state}  ${canPause ? 'Esc pauses; ' : ''}q lets the program go on`;
}

type CallFrames = readonly Debugger.CallFrame[];

/** V8 can take only one step at a time. */
let active: Stepper | undefined;

export function activeStepper(): Stepper | undefined {
  return active;
}

/** Takes the step that the user has asked for at the view's first pause. */
export function startStepping(...args: ConstructorParameters<typeof Stepper>): void {
  active?.loop.end();
  const stepper = new Stepper(...args);
  if (!stepper.loop.isOver) active = stepper;
}

export class Stepper {
  readonly #view: StopView;
  readonly #ownCode: OwnCode;
  readonly #stopListening = listen({ onPause: (pause) => this.#onPause(pause) });
  readonly #onExit = () => {
    this.#endStep();
    this.loop.end();
  };
  readonly #watch = new StepWatch(() => this.#guarded(() => this.#readKeys()));
  #step: Step | undefined;
  /** The rest of a step with a count, such as `3;`. */
  #repeat: StepPlan | undefined;
  /** A pause that has been dealt with. Several listeners hear of each. */
  #handled: Pause | undefined;
  #stopCopying: (() => void) | undefined;
  #ending: Ending | undefined;
  #passedOver = 0;
  #resumedAt = 0;
  #isInterrupted = false;
  #hasRefusedSuspend = false;

  constructor(
    view: StopView,
    readonly loop: ViewerLoop,
    pause: Pause,
    callFrames: CallFrames,
  ) {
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
    if (pause === this.#handled || (!callers && this.#passesOver(pause))) return undefined;
    this.#guarded(() => {
      this.#handled = pause;
      this.#endStep();
      const callFrames = callers ?? programCallFrames(pause.callFrames);
      const frames = programFrames(callFrames);
      try {
        this.#view.moveTo({ frames }, { isAtCall: callers !== undefined });
        if (this.#passedOver > 0) {
          this.#view.tab.warn(
            `${plural(this.#passedOver, 'other call')} passed a watched line during the step`,
          );
        }
        this.#passedOver = 0;
        this.loop.bringForward(this.#view.tab);
        runInterruptible(pause, () => this.loop.block());
      } finally {
        for (const frame of frames) frame.leave();
      }
      if (!this.loop.isOver) this.#resume(pause, callFrames);
    });
    return this.#ending;
  }

  /** Lets a `debugger` statement of scry's own pause the program. */
  allowDebuggerStatement(): void {
    this.#step = undefined;
    this.#ownCode.clearBlackboxing();
  }

  #resume(pause: Pause, callFrames: CallFrames): void {
    this.#resumedAt = performance.now();
    this.#isInterrupted = this.#hasRefusedSuspend = false;
    // The viewer may have opened before this test began, as in a `beforeAll`.
    holdRunningTest(this.loop);
    this.#stopCopying = this.#view.printed.start();
    this.#watch.start();
    this.#begin(this.#view.takePlan()!, pause, callFrames);
  }

  #begin(plan: StepPlan, pause: Pause, callFrames: CallFrames): void {
    this.#handled = pause;
    if (plan.kind === 'line') {
      this.#ownCode.clearBlackboxing();
      this.#step = stepToLocation(plan.location);
    } else {
      this.#repeat = plan.times > 1 ? { ...plan, times: plan.times - 1 } : undefined;
      this.#ownCode.foreignRangesIn(callFrames[0]!.location.scriptId);
      this.#ownCode.blackboxOtherCode();
      this.#step = new FrameStep(plan.kind, callFrames, this.#ownCode);
    }
    this.#step.move(pause);
  }

  #onPause(pause: Pause): void {
    this.#watch.notePause();
    const step = this.#step;
    if (!step || pause === this.#handled) return;
    this.#guarded(() => {
      if (isThrow(pause)) return step.afterThrow?.(pause);
      if (isDebuggerStatement(pause.callFrames[0]!.location)) return void this.stopAt(pause);
      // V8 still pauses when the function wakes, unless it is given another move.
      if (step.isUnrelated?.(pause) || this.#passesOver(pause)) return;
      if (!step.hasArrived(pause)) return step.move(pause);
      if (this.#repeat) this.#begin(this.#repeat, pause, pause.callFrames);
      else this.stopAt(pause);
    });
  }

  /** On a server, other requests would otherwise take the step over at each `await`. */
  #passesOver(pause: Pause): boolean {
    const { frame } = this.#view;
    const top = pause.callFrames[0]!;
    if (!this.#step?.mayBeWaiting || frame?.functionKey !== functionKeyOf(top)) return false;
    const isWatched = pause.hitBreakpoints?.length || isDebuggerStatement(top.location);
    if (!isWatched || !new Frame(top).isOtherCallThan(frame)) return false;
    this.#handled = pause;
    this.#passedOver++;
    return true;
  }

  #readKeys(): void {
    if (!this.loop.isProgramRunning) return;
    if (performance.now() - this.#resumedAt < NOTE_DELAY_MS) return;
    const { canPause } = this.#watch;
    const note = runningNote(this.#step, this.#isInterrupted, canPause);
    const key = this.loop.pollWhileRunning(
      this.#hasRefusedSuspend ? `${NO_SUSPEND} ${note}` : note,
    );
    if (key === 'quit') this.loop.end();
    else if (key === 'suspend') this.#hasRefusedSuspend = true;
    else if (key && canPause && !this.#isInterrupted) this.#interrupt();
    else if (key === 'ctrl+c') this.loop.end({ kind: 'interrupted' });
  }

  #interrupt(): void {
    this.#isInterrupted = true;
    this.#repeat = undefined;
    this.#step = stepToAnyLine(this.#ownCode);
    this.#watch.pauseProgram();
  }

  #endStep(): void {
    this.#step = this.#repeat = undefined;
    this.#stopCopying?.();
    this.#watch.notePause();
    this.#watch.rest();
  }

  #finish(ending: Ending): void {
    const isMoving = this.#step !== undefined;
    this.#ending = ending;
    active = undefined;
    realProcess().off('exit', this.#onExit);
    this.#endStep();
    this.#ownCode.clearBlackboxing();
    if (isMoving) this.#watch.stopAfterMove();
    else this.#watch.stop();
    this.#stopListening();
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
