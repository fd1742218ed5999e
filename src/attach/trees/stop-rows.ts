// The rows for a *stop* (a pause or an uncaught error): its variables, call stack and source.
import type { Tab } from '#viewer/state/tab.js';
import { escapeText } from '#core/text/escape.js';
import { span } from '#core/text/spans.js';
import { openToDepth } from '#core/tree/expansion.js';
import type { Node } from '#core/tree/node.js';
import { indexKey, propertyKey, ROOT_KEY } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import type { Reader } from '#sources/values/reader.js';
import type { Frame } from '../debugger/frame.js';
import { placeText } from '../debugger/source-lines.js';
import { isReceiver } from '../debugger/variables.js';
import type { PrintedLines } from '../stepping/printed-lines.js';
import { groupNode, variableRows } from './group.js';
import { sourceNode } from './source-rows.js';
import { plural } from '#core/text/numbers.js';

export interface Stop {
  /** Innermost first. */
  readonly frames: readonly Frame[];
  /** Boxed, since anything can be thrown. */
  readonly thrown?: { readonly error: unknown };
}

function frameRows(reader: Reader, frame: Frame): Node[] {
  const locals = groupNode(propertyKey('locals'), () => variableRows(reader, frame.locals));
  const closures = groupNode(propertyKey('closures'), () => variableRows(reader, frame.closures));
  const rows = [locals];
  if (closures.children!.count > 0) rows.push(closures);
  if (isReceiver(frame.self)) rows.push(reader.node(frame.self, propertyKey('this')));
  return rows;
}

function frameNode(reader: Reader, frame: Frame, index: number): Node {
  const name = frame.name || '(anonymous)';
  const at = () => {
    const place = frame.sourceLine;
    return place ? placeText(place) : 'evaluated code';
  };
  function rows(): Node[] {
    const source = sourceNode(frame.sourceLine);
    return [
      reader.node(name, propertyKey('function')),
      reader.node(at(), propertyKey('at')),
      ...frameRows(reader, frame),
      ...(source ? [source] : []),
    ];
  }
  const summary = () => [
    span(escapeText(name), 'function'),
    span(`  ${escapeText(at())}`, 'muted'),
  ];
  return groupNode(indexKey(index), rows, { summary });
}

function outputNode(reader: Reader, { lines, dropped }: PrintedLines): Node {
  const note = dropped > 0 ? `without the first ${plural(dropped, 'line')}` : undefined;
  return reader.node([...lines], propertyKey('output'), { note });
}

export function stopNode(reader: Reader, { frames, thrown }: Stop, printed: PrintedLines): Node {
  const [top] = frames;
  const source = sourceNode(top?.sourceLine);
  const callers = frames.map(({ name }) => escapeText(name || '(anonymous)')).join(' ← ');
  const stack = () =>
    groupNode(propertyKey('stack'), () => frames.map((each, at) => frameNode(reader, each, at)), {
      isList: true,
      summary: (isOpen) => (isOpen ? [] : [span(callers, 'muted')]),
    });
  const rows = () => [
    ...(thrown ? [reader.node(thrown.error, propertyKey('error'))] : []),
    ...(top ? [...frameRows(reader, top), stack()] : []),
    ...(source ? [source] : []),
    ...(printed.lines.length > 0 ? [outputNode(reader, printed)] : []),
  ];
  return groupNode(ROOT_KEY, rows, {
    summary: () => top && [span(escapeText(top.name || '(anonymous)'), 'function')],
    onReread: () => top?.rereadAll(),
  });
}

/** The frame that a row belongs to: one under `stack`, or else the innermost. */
export function frameAt(row: Row, frames: readonly Frame[]): Frame | undefined {
  const [, group, member] = row.keys();
  const isInStack = group && plainStep(group) === 'stack' && member?.kind === 'index';
  return frames[isInStack ? member.index : 0];
}

/** Opens the locals, then as much of the rest as `height` rows can show. */
export function openFirstScreen({ root }: Tab, height: number): void {
  openToDepth(root, 1);
  const groups = Array.from({ length: root.count }, (_, index) => root.child(index));
  const named = (name: string) => groups.filter(({ node }) => plainStep(node.key) === name);
  let room = height - 1 - groups.length;
  for (const row of ['locals', 'this', 'closures', 'stack'].flatMap(named)) {
    const mustOpen = plainStep(row.node.key) === 'locals';
    if (row.count > room && !mustOpen) continue;
    row.setOpen(true);
    room -= row.count;
  }
}
