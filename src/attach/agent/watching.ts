// `--probe` and `--break`, for an attached program and for one that scry runs.
import type { Tab } from '#viewer/state/tab.js';
import { finish } from '#core/task.js';
import { describeThrown } from '#sources/values/index.js';
import { programFrames } from '../debugger/frame.js';
import { runInterruptible, type Pause } from '../debugger/pauses.js';
import { breakAt, probeAt, type Pass, type Watch } from '../debugger/watches.js';
import { placeName, type Place, type Request } from '../request.js';
import { openFirstScreen, stopTab, type Setup, type Stop } from '../trees/stop-tab.js';
import { evaluatedPass, evaluatedTab } from './evaluated.js';
import type { LineReport, Presenter } from './presenter.js';

export interface Showing {
  readonly request: Request;
  readonly setup: Setup;
  readonly presenter: Presenter;
  /** Runs the user's code so that it is stopped if the user leaves. Says whether it ran to its end. */
  readonly interruptibly: (work: () => void) => boolean;
}

/** Says whether the user left with Ctrl+C. */
export function showStop(showing: Showing, stop: Stop, title?: string): boolean {
  const { request, setup, presenter, interruptibly } = showing;
  const whole = stopTab(stop, { ...setup, title });
  if (request.eval === undefined) return presenter.showStopped(whole, openFirstScreen);
  let result: Tab | undefined;
  interruptibly(() => (result = finish(evaluatedTab(whole, request.eval))));
  return result ? presenter.showStopped(result) : true;
}

/** Like `showStop`, with variables that can be assigned. */
export function showPause(showing: Showing, pause: Pause, title?: string): boolean {
  const frames = programFrames(pause.callFrames);
  try {
    return runInterruptible(pause, () => showStop(showing, { frames }, title));
  } finally {
    for (const frame of frames) frame.leave();
  }
}

/** What is wrong with a watched line, if anything is. */
export function faultOf({ place, state }: Watch): string | undefined {
  if (state === 'set') return undefined;
  const reason =
    state === 'no code' ? 'there is no code on this line' : 'the file was never loaded';
  return `${placeName(place)}: ${reason}`;
}

function silenceOf(watch: Watch | undefined): string {
  if (watch?.state === 'no code') return 'there is no code on this line';
  if (watch?.state === 'not loaded') return 'waiting: the program has not loaded this file';
  return 'waiting for the program to reach this line';
}

/** Each of the user's expressions is complained of once: it may fail at every pass. */
function complainer(presenter: Presenter, place: Place) {
  const failed = new Set<string>();
  return (flag: '--when' | '--eval', thrown: unknown) => {
    if (!failed.has(flag)) {
      presenter.warn(`${flag} at ${placeName(place)}: ${describeThrown(thrown)}`);
    }
    failed.add(flag);
  };
}

export function startProbe({ request, presenter }: Showing, place: Place): Watch {
  const complain = complainer(presenter, place);
  function onPass(pass: Pass): void {
    try {
      report.add(evaluatedPass(pass, request.eval));
    } catch (thrown) {
      complain('--eval', thrown);
    }
  }
  const watch = probeAt(place, request, {
    onPass,
    onFailure: (thrown) => complain('--when', thrown),
    onChange: () => report.announce(),
  });
  const report: LineReport = presenter.report(place, () => silenceOf(watch));
  return watch;
}

interface BreakOptions {
  /** Whether a tab says, until then, that the line is waited for. */
  readonly isAwaited: boolean;
  onStop(pause: Pause, title: string): void;
}

export function startBreak(
  { request, presenter }: Showing,
  place: Place,
  options: BreakOptions,
): Watch {
  const complain = complainer(presenter, place);
  const watch = breakAt(place, request, {
    onStop: (pause) => options.onStop(pause, placeName(place)),
    onFailure: (thrown) => complain('--when', thrown),
    onChange: () => report?.announce(),
  });
  const report: LineReport | undefined = options.isAwaited
    ? presenter.report(place, () => silenceOf(watch))
    : undefined;
  return watch;
}
