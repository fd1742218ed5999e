// A spreadsheet's export often ends in a row of totals, which would double every sum.
import type { Node } from '#core/tree/node.js';
import { childrenOf } from '#core/tree/nodes.js';
import type { Records } from '../scan/pieces.js';
import { quoteBriefly } from '../types/remarks.js';

const TOTAL_LABEL = /^\s*(?:(?:grand )?totals?|sum|summe|gesamt|totale|totaal|totalt):?\s*$/i;
const MAX_CHECKED_CELLS = 5;
const MAX_LABEL_LENGTH = 20;

const isLabel = (cell: Node) =>
  cell.kind === 'string' && TOTAL_LABEL.test(cell.text(MAX_LABEL_LENGTH));

/** A warning if the list's last record is among the members, and is labelled as a total. */
export function totalRowWarnings({ list, members }: Records): string[] {
  const last = list.children!.count - 1;
  if (members.count < 2 || members.at(members.count - 1) !== last) return [];
  const record = list.children!.at(last);
  // A live record's cells may be getters, and only files have such rows.
  const label = !record.identity && [...childrenOf(record, MAX_CHECKED_CELLS)].find(isLabel);
  if (!label) return [];
  return [
    `the last row, ${quoteBriefly(label.text())}, was counted too: filter it out if it is a total`,
  ];
}
