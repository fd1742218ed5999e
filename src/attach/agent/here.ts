import { basename } from 'node:path';
import { callBlocking, type Call } from '#viewer/session/calls.js';
import { checkedOptions } from '#viewer/session/configuration.js';
import { InputError } from '#core/errors.js';
import { scriptById } from '#sources/values/inspector/scripts.js';
import { programFrames, type Frame } from '../debugger/frame.js';
import { isScryFile } from '../debugger/source-lines.js';
import { listen, runInterruptible, type Pause } from '../debugger/pauses.js';
import { openFirstScreen, stopTab } from '../trees/stop-tab.js';
import { outcomeOf, type Outcome } from '#sources/values/outcome.js';

/** Skips `scry.here` by position, not by file: a bundler may have put it in the program's file. */
function callerFrames({ callFrames }: Pause): Frame[] {
  const entry = callFrames.findIndex(({ location }) => {
    const file = scriptById(location.scriptId)?.file ?? '';
    return !isScryFile(file) || basename(file) === 'index.cjs';
  });
  return programFrames(callFrames.slice(entry + 1));
}

function show(call: Call, pause: Pause): unknown {
  const { at, depth } = checkedOptions(call.args[1]);
  const frames = callerFrames(pause);
  try {
    return callBlocking({
      ...call,
      makeTab: (setup) => stopTab({ frames }, setup, call.scope),
      onOpen(viewer) {
        const isUnasked = at === undefined && depth === undefined;
        if (isUnasked) openFirstScreen(viewer.tab, viewer.layout().bodyHeight);
      },
    });
  } finally {
    for (const frame of frames) frame.leave();
  }
}

export function here(call: Call): unknown {
  let outcome: Outcome | undefined;
  const stopListening = listen({
    onPause(pause) {
      outcome = outcomeOf(() => runInterruptible(pause, () => show(call, pause)));
    },
  });
  // eslint-disable-next-line no-debugger -- only a pause gives the variables
  debugger;
  stopListening();
  if (!outcome) throw new InputError('scry.here() cannot stop a program that is stopped already');
  if ('thrown' in outcome) throw outcome.thrown;
  return outcome.value;
}
