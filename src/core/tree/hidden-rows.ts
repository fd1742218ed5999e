// An instance's *hidden rows* are those that come from its class and not from its enumerable
// fields: `#private` fields, getters and inherited tags.
import type { Key, Node } from './node.js';
import { amended, asData, glanceAtAll, listOf, propertyKey, labelKey } from './nodes.js';
import { plainStep } from './path.js';

/** The key of the row that holds the data of an instance whose state has no other rows. */
export const DATA_KEY = labelKey('[[Data]]');

/** The row's name as a field of data: `id` for `#id`. */
export function fieldNameOf(key: Key): string {
  return key.kind === 'private' ? key.name.slice(1) : String(plainStep(key));
}

/** The rows as fields of data. A private field keeps its `#` if its plain name is taken. */
export function asFields(rows: readonly Node[]): Node[] {
  const names = new Set(rows.flatMap(({ key }) => (key.kind === 'property' ? key.name : [])));
  return rows.map((row) => {
    if (row.key.kind === 'label' || row.kind === 'notice') return row;
    const plainName = fieldNameOf(row.key);
    const isTaken = row.key.kind === 'private' && names.has(plainName);
    names.add(plainName);
    const key = propertyKey(isTaken ? `#${plainName}` : plainName);
    return amended(row, { key, isMetadata: false });
  });
}

/** Whether the node's data comes from its `toJSON`, its getters or its private fields. */
export function hasDerivedData(node: Node): boolean {
  return node.hidden !== undefined && node.data?.() !== undefined;
}

const nameOf = ({ key }: Node) => String(plainStep(key));

/** Those of an instance's `rows` that its data lacks. */
export function rowsNotInData({ hidden }: Node, rows: readonly Node[]): Node[] {
  const names = new Set(hidden ? glanceAtAll(hidden).map(nameOf) : []);
  return rows.filter((row) => names.has(nameOf(row)));
}

/**
 * The part of an instance's data that some of its rows stand for. That is all of it, unless each of
 * them is in the data as it is: what `toJSON` computes from a row cannot be told from the rest.
 */
export function dataOfRows(instance: Node, rows: readonly Node[]): Node {
  const data = asData(instance);
  const dataRow = rows.find(({ key }) => key === DATA_KEY);
  if (dataRow) return dataRow;
  if (rows.length === 0 || rowsNotInData(instance, rows).length > 0) return data;
  if (data.kind !== 'object') return amended(rows[0]!, { key: data.key, isMetadata: false });
  const fields = new Map<string, Node>();
  const all = glanceAtAll(data.children!);
  for (const row of rows) {
    const field =
      all.find(({ key }) => fieldNameOf(key) === fieldNameOf(row.key)) ??
      all.find(({ identity }) => identity && identity === row.identity);
    if (!field) return data;
    fields.set(nameOf(field), amended(row, { key: field.key, isMetadata: false }));
  }
  return amended(data, { children: listOf([...fields.values()]), data: undefined });
}

/**
 * The hidden rows that a table or Stats can show beside the record's data. `isWanted` is asked
 * before a getter runs. A private field is left out if a getter of its name gives the same value.
 */
export function extraColumns(
  record: Node,
  isWanted: (name: string) => boolean = () => true,
): Node[] {
  const { hidden } = record;
  if (!hidden?.count) return [];
  const rows = glanceAtAll(hidden).flatMap(({ key }, index) =>
    key.kind !== 'symbol' && isWanted(String(plainStep(key))) ? hidden.at(index) : [],
  );
  const valued = rows.filter(({ kind }) => !['notice', 'fault', 'function'].includes(kind));
  const isRepeated = (row: Node) =>
    row.key.kind === 'private' &&
    valued.some(
      (other) =>
        other.key.kind === 'property' &&
        other.key.name === fieldNameOf(row.key) &&
        Object.is(other.value(), row.value()),
    );
  return valued.filter((row) => !isRepeated(row));
}
