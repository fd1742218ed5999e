// Putting rows under the targets.
import type { Tab } from '../state/tab.js';
import type { Targets } from '../state/targets.js';
import { InputError } from '#core/errors.js';
import { within, type Task } from '#core/task.js';
import { groupDigits } from '#core/text/numbers.js';
import { addRows } from '#core/tree/expansion.js';
import type { Node } from '#core/tree/node.js';
import { labelKey } from '#core/tree/nodes.js';
import type { Addition, Row } from '#core/tree/row.js';
import { thrownNode } from '#sources/values/thrown.js';

const MAX_TARGETS = 100_000;

/** What finds the rows to put under one target. */
export interface RowFinder {
  readonly origin: Addition['origin'];
  /** The key of the error row, should it fail. */
  readonly label: string;
  run(): Task<Node[]>;
}

/** Shows what the finder finds, or its error as a row. Gives the new rows. */
export function* addTo(tab: Tab, target: Row, finder: RowFinder): Task<Row[]> {
  let nodes: Node[];
  try {
    nodes = yield* finder.run();
  } catch (thrown) {
    nodes = [thrownNode(tab.reader, thrown, labelKey(finder.label))];
  }
  if (nodes.length === 0 || target.isRemoved) return [];
  const rows = addRows(target.store(), { origin: finder.origin, nodes });
  if (finder.origin === 'iterate') for (const row of rows) row.setOpen(true);
  tab.restartSearch();
  return rows;
}

/** Adds rows under each target that has a finder. Gives the new rows. */
export function* addToEach(
  tab: Tab,
  targets: Targets,
  finderFor: (row: Row) => RowFinder | undefined,
): Task<Row[]> {
  // They are listed first, since the new rows would join a selection of all rows.
  const rows: Row[] = [];
  for (const row of targets.rows()) {
    if (rows.length >= MAX_TARGETS) {
      throw new InputError(`Rows can be added to ${groupDigits(MAX_TARGETS)} targets at most`);
    }
    rows.push(row.store());
  }
  const added: Row[][] = [];
  for (const [done, row] of rows.entries()) {
    const finder = finderFor(row);
    if (!finder) continue;
    const task = addTo(tab, row, finder);
    const progress = { label: 'Adding rows', done, total: rows.length };
    added.push(yield* rows.length > 1 ? within(progress, task) : task);
  }
  return added.flat();
}
