// Any value as CSV or as JSON Lines.
import type { Node } from '#core/tree/node.js';
import { amended, asData, indexKey, listOf, propertyKey, childrenOf } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import type { WriteReport } from '#core/write/report.js';
import { valueNode } from '#sources/values/index.js';
import { chosenFieldsOf, isItem, isList, type ResultNode } from '../lists.js';
import { KEY_FIELD, nameNode } from '../named-records.js';
import { listToWrite } from '../result-node.js';
import { csvText, rowTexts } from './write-records.js';
import type { CsvOptions } from '#core/write/csv.js';
import { dataOf } from '#core/write/data.js';
import { writeJson } from '#core/write/json.js';

/** The record with its name in the list as a first field. */
function keyedRecord(record: Node, index: number): Node {
  const name = nameNode(record) ?? valueNode(plainStep(record.key));
  const data = asData(record);
  // The hidden rows are not written, but must be there to be reported.
  const hidden = data !== record && record.hidden ? childrenOf({ children: record.hidden }) : [];
  const cells =
    data.kind === 'object' && data.children
      ? [...childrenOf(data), ...hidden]
      : [amended(record, { key: propertyKey('value') })];
  return {
    key: indexKey(index),
    kind: 'object',
    type: 'Object',
    isMetadata: !isItem(record),
    children: listOf([amended(name, { key: propertyKey(KEY_FIELD) }), ...cells]),
    text: () => '',
    value: () => record.value(),
  };
}

/** A Map, or an object of records, as an array with a row for each. */
function keyedRows(list: Node): ResultNode {
  const records = list.children!;
  const chosen = chosenFieldsOf(list);
  const hasKeyColumn = chosen?.includes(KEY_FIELD);
  const rowFor = hasKeyColumn ? (record: Node) => record : keyedRecord;
  const children = { count: records.count, at: (at: number) => rowFor(records.at(at), at) };
  return {
    key: list.key,
    kind: 'array',
    type: 'Array',
    children,
    chosenFields: chosen && !hasKeyColumn ? [KEY_FIELD, ...chosen] : chosen,
    text: () => '',
    value: () => list.value(),
  };
}

const hasKeys = ({ kind }: Node) => kind === 'map' || kind === 'object';

export function writeAsCsv(
  node: ResultNode,
  { report, rawCells }: CsvOptions = {},
): Iterable<string> {
  const isKeyed = hasKeys(node) && (node.isResult || isList(node));
  return csvText({ ...listToWrite(isKeyed ? keyedRows(node) : node), report }, rawCells);
}

/** Each item of a list on a line of its own. Any other value is one line. */
export function* writeAsJsonLines(node: ResultNode, report?: WriteReport): Iterable<string> {
  const list = node.isResult && hasKeys(node) ? keyedRows(node) : node;
  if (dataOf(list).form === 'list') {
    yield* rowTexts({ ...listToWrite(list), report }, { kind: 'jsonl' });
  } else {
    yield* writeJson(node, { indent: 0, report });
    yield '\n';
  }
}
