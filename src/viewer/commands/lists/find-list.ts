// Which list and which field a key acts on.
import { isCollection, isList } from '#query/lists.js';
import type { Field } from '#query/query-bundle.js';
import type { Tab } from '../../state/tab.js';
import { stepsOf } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import { asData } from '#core/tree/nodes.js';

const SAMPLED_CHILDREN = 50;

export const firstRows = (row: Row, most: number) =>
  Array.from({ length: Math.min(row.count, most) }, (_, index) => row.peek(index));

const isListRow = (row: Row) => isList(row.node);

/** The longest list among a row's children, as `data` is in `{ page, data: […] }`. */
export function mainListIn(row: Row): Row | undefined {
  const [longest] = firstRows(row, SAMPLED_CHILDREN)
    .filter(isListRow)
    .sort((a, b) => b.count - a.count);
  return longest?.store();
}

/** The row itself, or the nearest list that it is in; failing those, the longest list in it. */
export function listAt(row: Row): Row | undefined {
  const upwards = row.lineage().reverse();
  if (isCollection(row.node)) return row;
  const around = upwards.slice(1).find(isListRow);
  return around ?? (isListRow(row) ? row : mainListIn(row));
}

/** The column under the cursor, or in the tree, the path from the record to the cursor. */
export function fieldAt(tab: Tab, list: Row): Field | undefined {
  if (tab.isTable) return tab.list?.result.columns.current?.field;
  const [record, ...below] = tab.cursor.lineage().slice(list.depth + 1);
  if (record?.parent === list && below.length > 0) {
    return stepsOf(below.map(({ node }) => node.key));
  }
  // Numbers and strings are their own only field.
  const first = list.count > 0 ? list.peek(list.added.length).node : undefined;
  return first && !asData(first).children ? [] : undefined;
}
