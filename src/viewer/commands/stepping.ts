// Running a paused program a little further. attach/stepping does the work.
import { InputError } from '#core/errors.js';
import type { ProgramStop, StepRequest } from '#core/tree/program-stop.js';
import { rowCommand, type Action, type CommandContext, type CommandGroup } from './command.js';

function stopOf({ tab }: CommandContext): ProgramStop {
  if (tab.origin.stop) return tab.origin.stop;
  throw new InputError('Stepping needs a pause: scry.here(), --break or --run');
}

function step(context: CommandContext, request: StepRequest): void {
  stopOf(context).planStep(request);
  context.tab.highlights.noteBeforeStep(context.tab.shownRows);
  context.host.resumeProgram();
}

function stepAction(kind: 'over' | 'into' | 'out'): Action {
  return (context, count) => step(context, { kind, times: count || 1 });
}

function runToLine(context: CommandContext, count: number | undefined): void {
  const { node } = context.tab.cursor;
  if (count !== undefined) return step(context, { kind: 'line', line: count });
  if (stopOf(context).isSourceLine(node)) return step(context, { kind: 'line', line: node });
  context.ask({
    label: 'Run to line: ',
    hint: 'its number in this file',
    onSubmit(text) {
      if (!/^\s*\d+\s*$/.test(text)) throw new InputError('Give the number of a line');
      step(context, { kind: 'line', line: Number(text) });
    },
  });
}

export const STEPPING_COMMANDS: CommandGroup = {
  title: 'At a pause',
  commands: [
    rowCommand('step-over', [';', 'f10'], 'step over: run to the next line', stepAction('over')),
    rowCommand('step-into', ['i', 'f11'], 'step into the call', stepAction('into')),
    rowCommand('step-out', ['O', 'shift+f11'], 'step out of this function', stepAction('out')),
    rowCommand('run-to-line', ['b'], 'run to this source line, or to line N', runToLine),
  ],
};
