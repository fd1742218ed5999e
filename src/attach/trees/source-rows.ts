// The lines around a frame's place, as rows.
import { escapeText } from '#core/text/escape.js';
import { span } from '#core/text/spans.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, propertyKey, amended } from '#core/tree/nodes.js';
import { valueNode } from '#sources/values/index.js';
import { placeText, type SourceLine } from '../debugger/source-lines.js';
import { groupNode } from './group.js';

const LINES_AROUND = 3;
const MAX_LINE_LENGTH = 500;

function lineRow(label: string, code: string, isCurrent: boolean): Node {
  const shown = escapeText(code.slice(0, MAX_LINE_LENGTH).replaceAll('\t', '  '));
  const summary = () => [isCurrent ? span(`→ ${shown}`, 'changed') : span(`  ${shown}`)];
  return amended(valueNode(code, labelKey(label)), { summary });
}

/** `undefined` if the source cannot be read. */
export function sourceNode(place: SourceLine | undefined): Node | undefined {
  const lines = place?.readLines();
  if (!place || !lines || place.line > lines.length) return undefined;
  const first = Math.max(1, place.line - LINES_AROUND);
  const excerpt = lines.slice(first - 1, place.line + LINES_AROUND);
  while (first + excerpt.length - 1 > place.line && excerpt.at(-1)!.trim() === '') excerpt.pop();
  const width = String(first + excerpt.length - 1).length;
  const rows = excerpt.map((code, offset) =>
    lineRow(String(first + offset).padStart(width, '0'), code, first + offset === place.line),
  );
  const summary = () => [span(escapeText(placeText(place)), 'muted')];
  return groupNode(propertyKey('source'), () => rows, { summary, isMetadata: true });
}
