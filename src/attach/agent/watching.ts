// `--probe` and `--break`, for an attached program and for one that scry runs.
import { InputError } from '#core/errors.js';
import type { Node } from '#core/tree/node.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { finish } from '#core/task.js';
import { describeThrown } from '#sources/values/index.js';
import { Breakpoint } from '../debugger/breakpoint.js';
import { PAST_BODY, programCallFrames, programFrames } from '../debugger/frame.js';
import { runInterruptible, type Pause } from '../debugger/pauses.js';
import { probeAt, type Pass } from '../debugger/watches.js';
import { placeName, type Place, type Request } from '../request.js';
import { activeStepper, startStepping } from '../stepping/stepper.js';
import { openFirstScreen, type Stop } from '../trees/stop-rows.js';
import { StopView } from '../trees/stop-view.js';
import { evaluated, evaluatedPass } from './evaluated.js';
import type { LineReport, Presenter } from './presenter.js';
import { Condition } from '../debugger/condition.js';
import type { Setup } from '#viewer/session/tabs.js';

export interface AgentContext {
  readonly request: Request;
  readonly setup: Setup;
  readonly presenter: Presenter;
  /** Runs the user's code, stopping it if the user quits. Returns whether it finished. */
  readonly interruptibly: (work: () => void) => boolean;
}

function viewOf({ request, setup, interruptibly }: AgentContext, stop: Stop, title?: string) {
  const text = request.eval;
  if (text === undefined) return new StopView(stop, { ...setup, title });
  function evaluate(root: Node, scope: Scope): unknown {
    let result: { value: unknown } | undefined;
    interruptibly(() => (result = { value: finish(evaluated(text!, root, scope)) }));
    if (!result) throw new InputError('--eval was stopped');
    return result.value;
  }
  return new StopView(stop, { ...setup, title }, { expression: { text, evaluate } });
}

export function showStop(context: AgentContext, stop: Stop, title?: string): StopView {
  const view = viewOf(context, stop, title);
  const arrange = context.request.eval === undefined ? openFirstScreen : undefined;
  context.presenter.showStopped(view.tab, arrange);
  return view;
}

/** Like `showStop`, but the user can assign variables and step. `onLeft` follows the last step. */
export function showPause(
  context: AgentContext,
  pause: Pause,
  title: string | undefined,
  onLeft: () => void,
): void {
  const stepper = activeStepper();
  if (stepper && stepper.loop === context.presenter.loop) return void stepper.stopAt(pause);
  const frames = programFrames(pause.callFrames);
  let view: StopView;
  try {
    view = runInterruptible(pause, () => showStop(context, { frames }, title));
  } finally {
    for (const frame of frames) frame.leave();
  }
  const { loop } = context.presenter;
  if (!loop?.isProgramRunning) return onLeft();
  startStepping(view, loop, pause, programCallFrames(pause.callFrames));
  loop.onEnd(onLeft);
}

function noCodeText({ isBundled }: Breakpoint): string {
  if (!isBundled) return 'there is no code on this line';
  return 'the source map has no code for this line: check its number; the bundler may also have removed or inlined it';
}

/** Why a watch is not set, or `undefined` if it is. */
export function watchProblem(watch: Breakpoint): string | undefined {
  const { place, state } = watch;
  if (state === 'set') return undefined;
  const reason =
    state === 'no code' ? noCodeText(watch) : `the file was never loaded${watch.notLoadedHint}`;
  return `${placeName(place)}: ${reason}`;
}

function waitingText(watch: Breakpoint | undefined): string {
  if (watch?.state === 'no code') return noCodeText(watch);
  if (watch?.state === 'not loaded') {
    return `waiting: the program has not loaded this file${watch.notLoadedHint}`;
  }
  return 'waiting for the program to reach this line';
}

/** Warns once for each flag, since its expression may fail at every pass. */
function errorReporter(presenter: Presenter, place: Place) {
  const failed = new Set<string>();
  return (flag: '--when' | '--eval', thrown: unknown) => {
    if (!failed.has(flag)) {
      presenter.warn(`${flag} at ${placeName(place)}: ${describeThrown(thrown)}`);
    }
    failed.add(flag);
  };
}

export function startProbe({ request, presenter }: AgentContext, place: Place): Breakpoint {
  const reportError = errorReporter(presenter, place);
  function onPass(pass: Pass): void {
    try {
      report.add(evaluatedPass(pass, request.eval));
    } catch (thrown) {
      reportError('--eval', thrown);
    }
  }
  let hasWarned = false;
  function onPastBody(): void {
    if (!hasWarned) presenter.warn(`${placeName(place)}: ${PAST_BODY}`);
    hasWarned = true;
  }
  const watch = probeAt(place, request, {
    onPass,
    onPastBody,
    onFailure: (thrown) => reportError('--when', thrown),
    onChange: () => report.refresh(),
  });
  const report: LineReport = presenter.report(place, () => waitingText(watch));
  return watch;
}

interface BreakOptions {
  /** Whether a tab shows "waiting" until the line is reached. */
  readonly showsWaitingTab: boolean;
  onStop(pause: Pause, title: string): void;
}

export function startBreak(
  { request, presenter }: AgentContext,
  place: Place,
  options: BreakOptions,
): Breakpoint {
  const reportError = errorReporter(presenter, place);
  const onFailure = (thrown: unknown) => reportError('--when', thrown);
  const watch = new Breakpoint(place, new Condition(request.when, { onFailure }), {
    onHit: (pause) => options.onStop(pause, placeName(place)),
    onChange: () => report?.refresh(),
  });
  const report: LineReport | undefined = options.showsWaitingTab
    ? presenter.report(place, () => waitingText(watch))
    : undefined;
  return watch;
}
