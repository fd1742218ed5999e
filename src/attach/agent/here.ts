import type { Debugger } from 'node:inspector';
import { basename } from 'node:path';
import { callBlocking, type Call } from '#viewer/session/calls.js';
import { checkedOptions } from '#viewer/session/configuration.js';
import { runningSession } from '#viewer/session/session.js';
import { InputError } from '#core/errors.js';
import { programValueOf } from '#core/tree/nodes.js';
import { scriptById } from '#sources/values/inspector/scripts.js';
import { outcomeOf, type Outcome } from '#sources/values/outcome.js';
import { programCallFrames, programFrames } from '../debugger/frame.js';
import { isScryFile } from '#sources/values/inspector/file-kinds.js';
import { duringPause, runInterruptible, type Pause } from '../debugger/pauses.js';
import { activeStepper, startStepping, type Stepper } from '../stepping/stepper.js';
import { openFirstScreen } from '../trees/stop-rows.js';
import { StopView } from '../trees/stop-view.js';

/** Skips `scry.here` by position, not by file: a bundler may have put it in the program's file. */
function callersOfHere({ callFrames }: Pause): Debugger.CallFrame[] {
  const entry = callFrames.findIndex(({ location }) => {
    const file = scriptById(location.scriptId)?.file ?? '';
    return !isScryFile(file) || basename(file) === 'index.cjs';
  });
  return programCallFrames(callFrames.slice(entry + 1));
}

function show(call: Call, pause: Pause): unknown {
  const { at, depth } = checkedOptions(call.args[1]);
  const callers = callersOfHere(pause);
  const frames = programFrames(callers);
  let view: StopView | undefined;
  const open = () =>
    callBlocking({
      ...call,
      makeTab: (setup) => (view = new StopView({ frames }, setup, { outer: call.scope })).tab,
      onOpen(viewer) {
        const isUnasked = at === undefined && depth === undefined;
        if (isUnasked) openFirstScreen(viewer.tab, viewer.layout().bodyHeight);
      },
    });
  try {
    return runInterruptible(pause, open);
  } finally {
    for (const frame of frames) frame.leave();
    const loop = runningSession()?.loop;
    if (view && loop?.isProgramRunning) {
      view.returnsPicks = true;
      startStepping(view, loop, pause, callers);
    }
  }
}

/** A call that a step runs into is shown in the same tab. */
function showDuringStep(stepper: Stepper, pause: Pause): unknown {
  const ending = stepper.stopAt(pause, callersOfHere(pause));
  return ending?.kind === 'picked' ? programValueOf(ending.node) : undefined;
}

export function here(call: Call): unknown {
  const stepper = activeStepper();
  let outcome: Outcome | undefined;
  if (stepper?.loop.isProgramRunning) stepper.allowDebuggerStatement();
  duringPause((pause) => {
    outcome = outcomeOf(() => (stepper ? showDuringStep(stepper, pause) : show(call, pause)));
  });
  if (!outcome) throw new InputError('scry.here() cannot stop a program that is stopped already');
  if ('thrown' in outcome) throw outcome.thrown;
  return outcome.value;
}
