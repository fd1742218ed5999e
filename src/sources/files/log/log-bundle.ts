// The reading of JSON Lines as a log, which loads when a file needs it.

import type { Node } from '#core/tree/node.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import type { JsonDocument } from '../json/json-document.js';
import { RecordList } from '../records/record-list.js';
import { LogRecords } from './log-records.js';

export { ONE_OBJECT_A_LINE } from './joined-objects.js';

export function logRoot(document: JsonDocument, isMerged = false): Node {
  const lines = document.sequence(ROOT_KEY).children;
  return new RecordList(ROOT_KEY, new LogRecords(document, lines, isMerged));
}

export declare const bundleName: 'log';
