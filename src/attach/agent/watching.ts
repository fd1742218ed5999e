// `--probe` and `--break`, for an attached program and for one that scry runs.
import type { Tab } from '#viewer/state/tab.js';
import { finish } from '#core/task.js';
import { describeThrown } from '#sources/values/index.js';
import { Breakpoint } from '../debugger/breakpoint.js';
import { programFrames } from '../debugger/frame.js';
import { runInterruptible, type Pause } from '../debugger/pauses.js';
import { probeAt, type Pass } from '../debugger/watches.js';
import { placeName, type Place, type Request } from '../request.js';
import { openFirstScreen, stopTab, type Stop } from '../trees/stop-tab.js';
import { evaluatedPass, evaluatedTab } from './evaluated.js';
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

/** Returns whether the user pressed Ctrl+C. */
export function showStop(context: AgentContext, stop: Stop, title?: string): boolean {
  const { request, setup, presenter, interruptibly } = context;
  const whole = stopTab(stop, { ...setup, title });
  if (request.eval === undefined) return presenter.showStopped(whole, openFirstScreen);
  let result: Tab | undefined;
  interruptibly(() => (result = finish(evaluatedTab(whole, request.eval))));
  return result ? presenter.showStopped(result) : true;
}

/** Like `showStop`, with variables that can be assigned. */
export function showPause(context: AgentContext, pause: Pause, title?: string): boolean {
  const frames = programFrames(pause.callFrames);
  try {
    return runInterruptible(pause, () => showStop(context, { frames }, title));
  } finally {
    for (const frame of frames) frame.leave();
  }
}

/** Why a watch is not set, or `undefined` if it is. */
export function watchProblem({ place, state }: Breakpoint): string | undefined {
  if (state === 'set') return undefined;
  const reason =
    state === 'no code' ? 'there is no code on this line' : 'the file was never loaded';
  return `${placeName(place)}: ${reason}`;
}

function waitingText(watch: Breakpoint | undefined): string {
  if (watch?.state === 'no code') return 'there is no code on this line';
  if (watch?.state === 'not loaded') return 'waiting: the program has not loaded this file';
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
  const watch = probeAt(place, request, {
    onPass,
    onFailure: (thrown) => reportError('--when', thrown),
    onChange: () => report.refresh(),
  });
  const report: LineReport = presenter.report(place, () => waitingText(watch));
  return watch;
}

interface BreakOptions {
  /** Whether a tab shows "waiting" until the line is reached. */
  readonly isAwaited: boolean;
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
  const report: LineReport | undefined = options.isAwaited
    ? presenter.report(place, () => waitingText(watch))
    : undefined;
  return watch;
}
