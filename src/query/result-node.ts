// A query's result as an ordinary node.
import { finish, type Task } from '#core/task.js';
import type { Children, Needle, Node } from '#core/tree/node.js';
import { amended, lazyValueOf, listOf, propertyKey } from '#core/tree/nodes.js';
import { lazyView } from '#sources/files/nodes/lazy-view.js';
import { csvHeaderOf, type Projection } from './columns/projection.js';
import { fieldNode, wholeRecords } from './fields.js';
import { jsonArray, type ListToWrite } from './output/write-records.js';
import { countBelow, type Positions, upcomingIn } from './positions.js';
import { copyOfRows, viewOfRows } from './result-values.js';
import type { Records } from './scan/pieces.js';
import { wholeList, type Stage } from './stages/stage.js';
import { MAX_PARSED_RECORDS, parsedValues } from './values.js';
import { isRecord, isSequence, type ResultNode } from './lists.js';
import type { ColumnTypes } from './types/column-types.js';
import { withContinuation } from '#core/tree/continuation.js';

interface Result {
  readonly stage: Stage;
  /** The only fields that the records show, if not all. It may change as the query runs. */
  readonly projection: Projection | undefined;
}

const results = new WeakMap<Children, Result>();

/** For a query's result, this includes the underlying list, so that its file can be scanned. */
export function listToWrite(node: Node): ListToWrite {
  const result = node.children && results.get(node.children);
  if (result) return { node, selection: result.stage, projection: result.projection };
  const isOfFile = node.kind === 'array' && node.children?.file;
  const members = isOfFile ? wholeList(node).members : everyChild(node);
  return { node, selection: { list: node, members }, projection: undefined };
}

const everyChild = ({ children }: Node): Positions => ({
  count: children?.count ?? 0,
  at: (index) => index,
});

/** A list's items for a scan to which their order does not matter. */
export function recordsOf(node: Node): Records {
  const { selection, projection } = listToWrite(node);
  const { list, members } = selection;
  return projection ? { list: node, members: everyChild(node) } : { list, members };
}

/** The stage whose rows the node shows. For a list that is no result, one of all its items. */
export function stageOf(node: Node): Stage {
  return results.get(node.children!)?.stage ?? wholeList(node);
}

/** The whole records behind a list's rows, their types, and the fields that the rows show. */
export function resultOf(node: Node): {
  records: Records;
  types: ColumnTypes;
  projection: Projection | undefined;
} {
  const { selection, projection } = listToWrite(node);
  const { list, members } = selection;
  return { records: { list, members }, types: stageOf(node).types, projection };
}

export const rowsOf = (stage: Stage): Positions => stage.order ?? stage.members;

function projectRecord({ fields, names, keepsOtherItems }: Projection, record: Node): Node {
  const hasFields = isRecord(record) || isSequence(record) || record.lineFields?.();
  if (keepsOtherItems && !hasFields) return record;
  const cells = fields.flatMap((field, index) => {
    const name = names[index]!;
    const node = fieldNode(record, field);
    return node ? { name, node: amended(node, { key: propertyKey(name), isMetadata: false }) } : [];
  });
  const valueBy = (read: (node: Node) => unknown) =>
    Object.fromEntries(cells.map(({ name, node }) => [name, read(node)]));
  const projected: Node = {
    key: record.key,
    kind: 'object',
    type: 'Object',
    children: listOf(cells.map(({ node }) => node)),
    text: () => '',
    value: () => valueBy((node) => node.value()),
    lazyValue: () => valueBy(lazyValueOf),
  };
  wholeRecords.set(projected, wholeRecords.get(record) ?? record);
  return projected;
}

/** Runs the list's own search, skipping non-members. The members must not be sorted. */
function* seekMember(
  { list, members }: Stage,
  needle: Needle,
  from: number,
  direction: 1 | -1,
): Task<number> {
  for (let index = from; index >= 0 && index < members.count;) {
    const found = yield* list.children!.seek!(needle, members.at(index), direction);
    if (found < 0) break;
    index = direction === 1 ? countBelow(members, found) : countBelow(members, found + 1) - 1;
    if (index >= 0 && index < members.count && members.at(index) === found) return index;
    yield;
  }
  return -1;
}

const NO_GROWTH = { growing: false, grown: () => Promise.resolve() };

export function resultNode(
  result: Result,
  growth: Required<Pick<Children, 'growing' | 'grown'>> = NO_GROWTH,
): Node {
  const { stage } = result;
  const { list } = stage;
  const records = list.children!;
  const canSeek = records.seek && stage.sorts.length === 0 && !result.projection;
  const children: Children = {
    get count() {
      return rowsOf(stage).count;
    },
    get growing() {
      return growth.growing;
    },
    grown: () => growth.grown(),
    at(index) {
      const record = records.at(rowsOf(stage).at(index) ?? 0);
      records.expect?.(upcomingIn(rowsOf(stage), index));
      const shown = result.projection ? projectRecord(result.projection, record) : record;
      const next = () => (index + 1 < children.count ? rowsOf(stage).at(index + 1) : undefined);
      const row = withContinuation(shown, records, next);
      if (row !== shown && result.projection) wholeRecords.set(row, record);
      return row;
    },
    seek: canSeek
      ? (needle, from, direction) => seekMember(stage, needle, from, direction)
      : undefined,
  };
  const isOfFile = list.lazyValue !== undefined && list.kind === 'array';
  const lazyValue = () =>
    isOfFile ? lazyView(node, () => children.count) : copyOfRows(node, lazyValueOf);
  const node: ResultNode = {
    key: list.key,
    kind: list.kind,
    type: list.type,
    children,
    isResult: true,
    get chosenFields() {
      return result.projection && csvHeaderOf(result.projection);
    },
    text: () => '',
    value() {
      if (isOfFile && children.count > MAX_PARSED_RECORDS) return lazyValue();
      if (records.file && !result.projection) return finish(parsedValues(stage));
      return copyOfRows(node, (record) => record.value());
    },
    lazyValue: list.lazyValue && lazyValue,
    liveView: list.lazyValue ? undefined : () => viewOfRows(node),
    json: isOfFile ? (indent) => jsonArray(listToWrite(node), indent) : undefined,
  };
  results.set(children, result);
  return node;
}
