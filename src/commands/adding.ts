// Putting rows under the targets.
import { InputError } from '../support/errors.js';
import { within, type Task } from '../support/task.js';
import { groupDigits } from '../text/numbers.js';
import { addRows } from '../tree/expansion.js';
import type { Node } from '../tree/node.js';
import { labelKey } from '../tree/nodes.js';
import type { Addition, Row } from '../tree/row.js';
import { thrownNode } from '../values/thrown.js';
import type { Tab } from '../state/tab.js';
import type { Viewer } from '../viewer/viewer.js';
import { restartSearch } from './search.js';

const MOST_ADDING_TARGETS = 100_000;

export interface Work {
  readonly origin: Addition['origin'];
  /** The key of the error row, should the work fail. */
  readonly label: string;
  run(): Task<Node[]>;
}

/** Does the work and shows its rows, or its error as a row. Gives the number of rows. */
export function* addTo(tab: Tab, target: Row, work: Work): Task<number> {
  let nodes: Node[];
  try {
    nodes = yield* work.run();
  } catch (thrown) {
    nodes = [thrownNode(tab.reader, thrown, labelKey(work.label))];
  }
  if (nodes.length === 0 || target.isRemoved) return 0;
  const rows = addRows(target.keep(), { origin: work.origin, nodes });
  if (work.origin === 'iterate') for (const row of rows) row.override = true;
  restartSearch(tab);
  return rows.length;
}

/** Adds rows under each target for which there is work. */
export function addToTargets(
  viewer: Viewer,
  label: string,
  workFor: (row: Row) => Work | undefined,
): void {
  const { tab } = viewer;
  function* addAll(): Task {
    // The targets are fixed first, since the new rows would join a selection of all rows.
    const targets: Row[] = [];
    for (const row of tab.targets()) {
      if (targets.push(row.keep()) > MOST_ADDING_TARGETS) {
        throw new InputError(
          `Rows can be added to ${groupDigits(MOST_ADDING_TARGETS)} targets at most`,
        );
      }
    }
    let added = 0;
    for (const [done, target] of targets.entries()) {
      const work = workFor(target);
      if (!work) continue;
      const task = addTo(tab, target, work);
      added += yield* targets.length > 1
        ? within({ label, done, total: targets.length }, task)
        : task;
    }
    if (added === 0) viewer.say('Nothing to add here');
  }
  viewer.start({ label, runsUserCode: true }, addAll());
}
