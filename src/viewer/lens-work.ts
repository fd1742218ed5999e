// Keeping a tab's lens running on the row under the cursor.
import { BUILT_IN_LENSES } from '../../lenses/index.js';
import type { Lens } from '../lens/lens.js';
import type { Task } from '../support/task.js';
import { createColors, terminalColorMode } from '../text/theme.js';
import type { JobOptions } from '../state/jobs.js';
import { LensRun } from '../lens/run.js';
import type { Viewer } from './viewer.js';

/** Lines produced beyond the pane, so that scrolling seldom waits. */
const READ_AHEAD = 10;

function runsUserCode(lens: Lens): boolean {
  return !BUILT_IN_LENSES.includes(lens) || lens.name === 'Inspect';
}

/** Starts the lens afresh if the row, its value, the lens or the pane's width has changed. */
export function currentRun(viewer: Viewer): LensRun | undefined {
  const { tab } = viewer;
  const { cursor: row, lens: view, subject, settings } = tab;
  const { showing } = view;
  const isSameValue =
    showing?.row === row && showing.rowNode === row.node && showing.subject === subject;
  const node = isSameValue ? showing.run.input.node : tab.subjectOf(row);
  const lens = view.current(settings.lenses, node);
  const width = viewer.layout().lensWidth;
  if (isSameValue && showing.run.lens === lens && showing.run.input.width === width) {
    return showing.run;
  }

  viewer.jobs.cancel(tab, 'lens');
  if (showing?.row !== row || showing.run.lens !== lens) {
    view.scroll = 0;
    view.matchLine = undefined;
  }
  view.stop();
  if (!lens) return undefined;
  const colors = createColors(settings.theme, terminalColorMode());
  const run = new LensRun(lens, { node, keys: row.keys(), width, colors });
  view.showing = { row, rowNode: row.node, subject, run };
  return run;
}

/** Runs work that pulls lines from the lens. Only one such job runs at a time. */
export function startLensJob(
  viewer: Viewer,
  run: LensRun,
  task: Task,
  options?: Partial<JobOptions>,
): void {
  const label = `${run.lens.name} lens`;
  viewer.start({ label, lane: 'lens', runsUserCode: runsUserCode(run.lens), ...options }, task);
}

/** Makes sure that the lines which the pane shows are being produced. */
export function feedLens(viewer: Viewer): void {
  const { tab } = viewer;
  const run = tab.lens.mode === 'hidden' ? undefined : currentRun(viewer);
  const wanted = tab.lens.scroll + viewer.layout().bodyHeight + READ_AHEAD;
  if (run?.state !== 'open' || run.lines.length >= wanted || viewer.jobs.has(tab, 'lens')) return;
  startLensJob(viewer, run, run.pull(wanted), { letsKeysPass: true, onCancel: () => run.cancel() });
}
