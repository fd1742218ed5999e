// Picking, copying and saving first wait for all of the data, and report it if some is missing.
import type { Shortfall } from '../state/outcome.js';
import type { Targets } from '../state/targets.js';
import { InputError } from '#core/errors.js';
import { wait, type Task } from '#core/task.js';
import type { WriteReport } from '#core/write/report.js';
import type { CommandContext } from './command.js';

const WAITING = { label: 'Waiting for the rest', done: 0 };

const SHORTFALL_NOTES: Record<Shortfall, string> = {
  damage: 'only as far as the damage',
  open: 'only what the open pipe has given so far',
};

/** Waits while a file is being read and `isNeeded` holds. It does not wait for a pipe. */
export function* untilLoaded({ tab }: CommandContext, isNeeded = () => true): Task {
  while (tab.isLoading() && isNeeded()) {
    yield WAITING;
    yield* wait(() => tab.origin.settled?.());
  }
}

/** Waits until the targets are all there. If they cannot be, it says why. */
export function* untilComplete(
  context: CommandContext,
  targets: Targets,
): Task<Shortfall | undefined> {
  yield* untilLoaded(context, () => targets.mayGrow);
  yield* context.untilEnded('reload');
  yield* context.untilEnded('filter');
  if (targets.areGone) throw new InputError('The data changed while it was read: choose again');
  return targets.shortfall;
}

/** `Copied 3 characters`, with what is missing from them. */
export function withIncompleteNote(report: string, shortfall: Shortfall | undefined): string {
  return shortfall ? `${report}, ${SHORTFALL_NOTES[shortfall]}` : report;
}

/** `Copied 3 characters`, with what the writer left out or changed. */
export function withRemarks(message: string, { remarks }: WriteReport): string {
  return [message, ...remarks].join('; ');
}

/** For commands that have no report of their own. */
export function sayShortfall({ say }: CommandContext, shortfall: Shortfall | undefined): void {
  if (shortfall) say(`That took in ${SHORTFALL_NOTES[shortfall]}`);
}
