// Going to a place by its path or its mark.
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { locate } from '#core/tree/locate.js';
import { parsePath } from '#core/tree/parse-path.js';
import { command, rowCommand, type Command, type CommandContext } from './command.js';
import { actions } from './lazy-actions.js';
import { jump, MOTION_JOB } from './motion.js';
import { clearFilter } from './search.js';

export function goToPath(context: CommandContext, path: string): void {
  const { tab } = context;
  function* go(): Task {
    const { row, failure } = yield* locate(tab.wholeRoot, parsePath(path));
    clearFilter(context);
    tab.goTo(row);
    if (failure) throw new InputError(failure);
  }
  context.start({ ...MOTION_JOB, label: 'Looking for the path' }, go());
}

function askForPath(context: CommandContext): void {
  context.ask({
    label: ':',
    hint: '.users[3].name or /users/3/name',
    history: 'path',
    complete: (line) => actions().completePath(line, context.tab.wholeRoot.node),
    onSubmit: (path) => goToPath(context, path),
  });
}

function setMark({ tab, ask, say }: CommandContext): void {
  ask({
    label: 'Set mark: ',
    hint: 'any key',
    takesOneKey: true,
    onSubmit(name) {
      tab.setMark(name);
      say(`Mark ${name} set`);
    },
  });
}

function goToMark(context: CommandContext): void {
  const { marks } = context.tab;
  context.ask({
    label: 'Go to mark: ',
    hint: [...marks.keys()].join(' ') || 'none is set',
    takesOneKey: true,
    onSubmit(name) {
      const row = marks.get(name);
      if (!row) throw new InputError(`Mark ${name} is not set`);
      if (row.isRemoved) throw new InputError(`The row of mark ${name} is gone`);
      clearFilter(context);
      jump(context, row);
    },
  });
}

export const PLACE_COMMANDS: readonly Command[] = [
  command('go-to-path', [':'], 'go to a JS path, jq path or JSON Pointer', askForPath),
  rowCommand('set-mark', ['m'], 'set a mark (ma)', setMark),
  command('go-to-mark', ["'"], "go to a mark ('a)", goToMark),
];
