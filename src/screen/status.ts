import type { Tab } from '../state/tab.js';
import { clip, escapeText } from '../text/escape.js';
import { groupDigits } from '../text/numbers.js';
import { displayPath } from '../tree/path.js';
import type { StatusModel } from './models.js';

/** The line shows only the end of a path, so no more than that is made. */
const MAX_PATH_KEYS = 200;
const MAX_PATH_LENGTH = 2000;
const MAX_TYPE_LENGTH = 40;

export function statusModel({ cursor, origin }: Tab): StatusModel {
  const { parent, node, index } = cursor;
  const facts = [...(origin.assumptions ?? [])];
  if (origin.fault) facts.push('damaged');
  if (node.type) facts.push(clip(node.type, MAX_TYPE_LENGTH));
  if (parent) {
    const more = parent.node.children?.growing ? '+' : '';
    facts.push(`${groupDigits(index + 1)}/${groupDigits(parent.count)}${more}`);
  }
  const path = displayPath(cursor.keys().slice(-MAX_PATH_KEYS)).slice(-MAX_PATH_LENGTH);
  return { path, facts: facts.map(escapeText) };
}
