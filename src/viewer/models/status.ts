import { queryEngine } from '#query/engine.js';
import type { Tab } from '../state/tab.js';
import { clip, escapeText } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { indexKey, propertyKey } from '#core/tree/nodes.js';
import { displayPath } from '#core/tree/path.js';
import type { StatusModel } from './models.js';

/** The line shows only the end of a path, so no more than that is made. */
const MAX_PATH_KEYS = 200;
const MAX_PATH_LENGTH = 2000;
const MAX_TYPE_LENGTH = 40;

export function statusModel({ cursor, origin, list }: Tab): StatusModel {
  const { parent, index } = cursor;
  const columns = list?.isTable && parent ? list.result.columns : undefined;
  const field = columns?.current?.field ?? [];
  const node = columns ? queryEngine().fieldNode(cursor.node, field) : cursor.node;
  // The status line shortens only its first fact, so all assumptions go into that one.
  const facts = [(origin.assumptions ?? []).join(' · ')];
  if (origin.fault) facts.push('damaged');
  facts.push(node ? (columns?.current?.typeLabel ?? clip(node.type, MAX_TYPE_LENGTH)) : 'missing');
  if (columns) facts.push(`column ${columns.cursor + 1}/${columns.all.length}`);
  if (parent) {
    const more = parent.node.children?.growing ? '+' : '';
    facts.push(`${groupDigits(index + 1)}/${groupDigits(parent.count)}${more}`);
  }
  const cellKeys = field.map((step) =>
    typeof step === 'number' ? indexKey(step) : propertyKey(step),
  );
  const keys = [...cursor.keys(), ...cellKeys].slice(-MAX_PATH_KEYS);
  return {
    path: displayPath(keys).slice(-MAX_PATH_LENGTH),
    facts: facts.filter(Boolean).map(escapeText),
  };
}
