// The reading of JSON Lines as a log, which loads when a file needs it.

import type { Node } from '#core/tree/node.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import type { JsonDocument } from '../json/json-document.js';
import { RecordList } from '../records/record-list.js';
import { LogRecords } from './log-records.js';

export function logRoot(document: JsonDocument): Node {
  return new RecordList(ROOT_KEY, new LogRecords(document, document.sequence(ROOT_KEY).children));
}

export declare const bundleName: 'log';
