// The columns of a query's table: for the screen, and for a file that holds the same.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { fieldKey, headingsOf, fieldNode } from '../fields.js';
import { groupFieldNames, percentOf, type Grouping, type Figure } from '../groups/grouping.js';
import type { Query } from '../query.js';
import { resultNode, resultOf, stageOf } from '../result-node.js';
import { isQuantity } from '../types/notations.js';
import { sampleFields, typedColumns, type Column, wellFilledFirst } from './columns.js';
import { completeProjection } from './every-field.js';
import { rounded } from '../summary/sum.js';
import { childrenOf } from '#core/tree/nodes.js';

const SAMPLED_GROUPS = 50;

/** With the point. */
const decimalsLength = (text: string) => /\.\d+$/.exec(text)?.[0].length ?? 0;

/** A mean or a percentile comes from a division, so its last digits say nothing. */
function figureFormat(
  { statistic }: Figure,
  samples: readonly unknown[],
): (value: number) => string {
  const textOf = statistic === 'mean' || percentOf(statistic) !== undefined ? rounded : String;
  const numbers = samples.filter((value) => typeof value === 'number');
  const longest = Math.max(0, ...numbers.map((value) => decimalsLength(textOf(value))));
  return (value) =>
    textOf(value) + ' '.repeat(Math.max(0, longest - decimalsLength(textOf(value))));
}

/** A group's value stands under the name of the field that it came from. */
function* groupColumns({ stage, projection }: Query, grouping: Grouping): Task<Column[]> {
  const { by, figures } = grouping;
  const names = groupFieldNames(grouping);
  const fields = projection?.fields ?? names.map((name) => [name]);
  const columns = yield* typedColumns(
    fields.map((field) => ({ field })),
    stage.types,
  );
  const [onlyHeading = ''] = by.length === 1 ? headingsOf([by[0]!.field]) : [];
  const samples = [...childrenOf(stage.list, figures.length > 0 ? SAMPLED_GROUPS : 0)];
  return columns.map((column) => {
    const index = names.indexOf(column.name);
    const figureIndex = index - by.length - 1;
    const figure = figures[figureIndex];
    if (figure) {
      const formatFigure = figureFormat(
        figure,
        samples.map((row) => fieldNode(row, column.field)?.value()),
      );
      return { ...column, typeLabel: undefined, figureIndex, formatFigure };
    }
    if (index === by.length) return { ...column, typeLabel: undefined };
    const isRenamed = index === 0 && onlyHeading !== '' && !names.includes(onlyHeading);
    return { ...column, name: isRenamed ? onlyHeading : column.name, groupedBy: by[index] };
  });
}

/** From the query's rows. While it has none, they come from the latest query before it that has. */
export function* columnsOf(query: Query): Task<Column[]> {
  const { grouping, projection, stage } = query;
  if (grouping) return yield* groupColumns(query, grouping);
  const withRows = query.lineage.findLast((each) => each.stage.members.count > 0) ?? query;
  const sampled = yield* sampleFields(withRows.stage, { readsShortListWhole: true });
  const byKey = new Map(sampled.map((each) => [fieldKey(each.field), each]));
  const chosen = projection?.fields.map((field) => byKey.get(fieldKey(field)) ?? { field });
  // Lines of text among records are drawn across the table, and need no column of their own.
  const found = sampled.length > 1 ? sampled.filter(({ field }) => field.length > 0) : sampled;
  return yield* typedColumns(chosen ?? wellFilledFirst(found), stage.types);
}

/**
 * Rows of the query's table, with a field for each column on show, and then for whatever else they
 * hold. `added` is the headings of those.
 */
export function* withEveryColumn(
  query: Query,
  rows: Node,
  columns: readonly Column[],
): Task<{ node: Node; added: readonly string[] }> {
  const shown = columns.map(({ field }) => field);
  if (!shown.some(([name]) => typeof name === 'string')) return { node: rows, added: [] };
  const stage = stageOf(rows);
  const isComplete = query.isGrouped || query.projection !== undefined;
  const names = columns.map(({ name }) => name);
  const projection = isComplete
    ? { fields: shown, names, keepsOtherItems: query.projection?.keepsOtherItems ?? false }
    : yield* completeProjection(stage, shown);
  return { node: resultNode({ stage, projection }), added: projection.names.slice(shown.length) };
}

/** Which of these fields of the list's rows hold numbers, or strings that spell them. */
export function* quantityColumns(list: Node, names: readonly string[]): Task<Set<string>> {
  const { types, projection } = resultOf(list);
  const fields = names.map((name) => projection?.fields[projection.names.indexOf(name)] ?? [name]);
  const table = yield* types.find(fields);
  return new Set(
    names.filter((_name, at) => isQuantity(table.get(fieldKey(fields[at]!))!.notation)),
  );
}
