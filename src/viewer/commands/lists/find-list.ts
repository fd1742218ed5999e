// Which list and which field a key acts on.
import { firstItems, isCollection, isList, isRecord, MIN_NAMED_RECORDS } from '#query/lists.js';
import type { Field } from '#query/query-bundle.js';
import type { Tab } from '../../state/tab.js';
import { stepsOf } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import { asData } from '#core/tree/nodes.js';

const SAMPLED_CHILDREN = 50;
const SEARCHED_LEVELS = 3;
/** How many objects of each level are looked into. */
const SEARCHED_OBJECTS = 20;

export const firstRows = (row: Row, most: number) =>
  Array.from({ length: Math.min(row.count, most) }, (_, index) => row.peek(index));

const isListRow = (row: Row) => isList(row.node);

const hasItems = ({ node, cycleTarget }: Row) =>
  !cycleTarget && (node.children?.growing === true || firstItems(node, 1).length > 0);

/** The lower, the more likely it is the list that a person means. */
function rankOf({ node, count }: Row): number {
  const isLong = count >= MIN_NAMED_RECORDS;
  if (!isCollection(node)) return isLong ? 1 : 3;
  return isLong || firstItems(node, 1).some(isRecord) ? 0 : 2;
}

/**
 * The list that a row is mainly about, as `data` is in `{ page, data: […] }`. It is never empty.
 * The nearest that is long or has records wins: an array before an object, and a long one before a short one.
 */
export function mainListIn(row: Row): Row | undefined {
  const lists: Row[] = [];
  let level = [row];
  for (
    let depth = 0;
    depth < SEARCHED_LEVELS && !lists.some((list) => rankOf(list) <= 1);
    depth++
  ) {
    const rows = level.flatMap((parent) => firstRows(parent, SAMPLED_CHILDREN));
    const found = rows.filter((each) => isListRow(each) && hasItems(each));
    lists.push(...found.sort((a, b) => b.count - a.count));
    level = rows
      .filter(({ node }) => node.kind === 'object' && !node.startsClosed)
      .slice(0, SEARCHED_OBJECTS);
  }
  return lists.sort((a, b) => rankOf(a) - rankOf(b))[0]?.store();
}

/** The row itself, or the nearest list that it is in; failing those, the main list in it. */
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
