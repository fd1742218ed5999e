// Which rows of a tab are open and where its cursor is, kept for when the tree comes back.
import type { Tab } from '#viewer/state/tab.js';
import { finish } from '#core/task.js';
import { locate } from '#core/tree/locate.js';
import { stepsOf } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';

/** Returns a function that opens the same rows again, as far as they still exist. */
export function rememberOpenRows(tab: Tab): () => void {
  const pathOf = (row: Row) => stepsOf(row.keys());
  const openRows = tab.wholeRoot.storedRows().filter(({ isOpen }) => isOpen);
  const [openPaths, cursorPath] = [openRows.map(pathOf), pathOf(tab.cursor)];
  return () => {
    if (tab.root !== tab.wholeRoot) return;
    for (const path of openPaths) {
      const { row, failure } = finish(locate(tab.root, path));
      if (!failure) row.store().setOpen(true);
    }
    tab.goTo(finish(locate(tab.root, cursorPath)).row);
  };
}
