// The lines around a frame's place, as rows.
import { escapeText, escapeCode } from '#core/text/escape.js';
import { plural } from '#core/text/numbers.js';
import { span } from '#core/text/spans.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, propertyKey, amended, containerNode } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import { valueNode } from '#sources/values/index.js';
import { placeText, type SourceLine } from '../debugger/source-lines.js';
import { groupNode } from './group.js';

const LINES_AROUND = 3;
const MAX_LINE_LENGTH = 500;

const linesOfRows = new WeakMap<Node, SourceLine>();

/** The line that a row shows, if it is a row of source. */
export function sourceLineOf(node: Node): SourceLine | undefined {
  return linesOfRows.get(node);
}

function lineRow(place: SourceLine, lines: readonly string[], line: number, digits: number): Node {
  const code = lines[line - 1]!;
  const shown = escapeCode(code.slice(0, MAX_LINE_LENGTH));
  const summary = () => [line === place.line ? span(`→ ${shown}`, 'changed') : span(`  ${shown}`)];
  const key = labelKey(String(line).padStart(digits, '0'));
  const node = amended(valueNode(code, key), { summary });
  linesOfRows.set(node, { ...place, line });
  return node;
}

/** A closed row for the lines from `first` to `last`, if there are any. */
function restOfFile(name: string, first: number, last: number, rowOf: (line: number) => Node) {
  const count = last - first + 1;
  if (count <= 0) return [];
  const at = (index: number) => rowOf(first + index);
  const node: Node = {
    ...containerNode(labelKey(name), 'object'),
    isMetadata: true,
    startsClosed: true,
    children: { count, at },
    value: () => Array.from({ length: count }, (_, index) => at(index).value()),
    summary: () => [span(plural(count, 'line'), 'muted')],
  };
  return [node];
}

/** `undefined` if the source cannot be read. */
export function sourceNode(place: SourceLine | undefined): Node | undefined {
  const lines = place?.readLines();
  if (!place || !lines || place.line > lines.length) return undefined;
  const lastWithCode = (upTo: number) =>
    Math.max(place.line, lines.slice(0, upTo).findLastIndex((code) => code.trim() !== '') + 1);
  const first = Math.max(1, place.line - LINES_AROUND);
  const last = lastWithCode(place.line + LINES_AROUND);
  const rowOf = (line: number) => lineRow(place, lines, line, String(last).length);
  const near = Array.from({ length: last - first + 1 }, (_, offset) => rowOf(first + offset));
  const rows = () => [
    ...restOfFile('above', 1, first - 1, rowOf),
    ...near,
    ...restOfFile('below', last + 1, lastWithCode(lines.length), rowOf),
  ];
  const summary = () => [span(escapeText(placeText(place)), 'muted')];
  return amended(groupNode(propertyKey('source'), rows, { summary, isMetadata: true }), {
    value: () => Object.fromEntries(near.map((row) => [plainStep(row.key), row.value()])),
  });
}
