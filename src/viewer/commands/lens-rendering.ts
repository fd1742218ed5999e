// Keeping a tab's lens running on the row under the cursor.
import { LensRun } from '#lens/run.js';
import { traitsOf } from '#lens/traits.js';
import type { JobOptions } from '../state/jobs.js';
import { Targets } from '../state/targets.js';
import type { Task } from '#core/task.js';
import { createColors, terminalColorMode } from '#core/text/theme.js';
import type { CommandContext } from './command.js';

/** Lines produced beyond the pane, so that scrolling seldom waits. */
const READ_AHEAD = 10;

/**
 * Starts the lens afresh if the row, the lens or the pane's width has changed. A value that keeps
 * changing gets its next run only after the last has ended, or a slow lens would never show.
 * There is no run where no lens applies, or while the value is still being read.
 */
export function currentRun(context: CommandContext): LensRun | undefined {
  const { lensRow: row, lens: view, subject, settings } = context.tab;
  const targets = Targets.of(context.tab, row);
  const earlier =
    view.showing?.row === row && view.showing.subject === subject ? view.showing : undefined;
  const isFinished = earlier?.isPartial === true && !targets.mayGrow;
  const isBusy = context.isRunning('lens') || view.isThrottled || targets.areLoading;
  const isDue = !earlier || ((view.isOutOfDate || isFinished) && !isBusy);
  const node = isDue ? targets.subjectSnapshot() : earlier.run.input.node;
  const lens = isDue && targets.areLoading ? undefined : view.current(settings.lenses, node);
  const width = context.layout().lensWidth;
  const isSameLens = earlier?.run.lens === lens && earlier?.run.input.width === width;
  if (!isDue && isSameLens) return earlier.run;

  context.cancel('lens');
  if (!lens) {
    view.stop();
    return undefined;
  }
  const colors = createColors(settings.theme, terminalColorMode());
  const run = new LensRun(lens, { node, keys: row.keys(), width, colors });
  const startedOn = isDue
    ? { rowNode: row.node, rowCount: row.count, isPartial: targets.mayGrow }
    : earlier;
  view.show({ ...startedOn, run, row, subject }, { keepsText: isSameLens });
  return run;
}

/** Runs work that pulls lines from the lens. */
export function startLensJob(
  context: CommandContext,
  run: LensRun,
  task: Task,
  options: Partial<JobOptions>,
): void {
  const { runsUserCode } = traitsOf(run.lens);
  context.start({ label: `${run.lens.name} lens`, runsUserCode, ...options }, task);
}

/** Makes sure that the lines which the pane shows are being produced. */
export function renderVisibleLines(context: CommandContext): void {
  const { lens: view } = context.tab;
  const run = view.mode === 'hidden' ? undefined : currentRun(context);
  if (run?.state !== 'open' || context.isRunning('lens')) return;
  const wanted = view.scroll + context.layout().bodyHeight + READ_AHEAD;
  if (run.lines.length >= wanted) return;
  const pull = function* (): Task {
    const startedAt = performance.now();
    yield* run.pull(wanted);
    view.finishRendering(performance.now() - startedAt);
  };
  const isQuiet = view.visibleRun !== run;
  startLensJob(context, run, pull(), {
    lane: 'lens',
    isQuiet,
    letsKeysPass: true,
    onCancel: () => run.cancel(),
  });
}
