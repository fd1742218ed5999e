import { types } from 'node:util';
import {
  clip,
  closedSpans,
  escapeLines,
  escapeText,
  MAX_COMPUTED_DEPTH,
  MAX_DEPTH,
  stackFrames,
  type Colors,
  type Lens,
  type LensContext,
  type Node,
  type StackFrame,
} from '#lens/kit.js';
import { codeLines, locationText } from './support/code.js';
import { paint, type Lines } from './support/lines.js';
import { fieldsOf } from './support/records.js';

const CONTEXT_LINES = 2;
const MAX_MESSAGE_LENGTH = 10_000;
const MAX_STACK_LENGTH = 1_000_000;
const MAX_AGGREGATED = 100;

/** A getter that threw is a fault row, with the error behind it. */
const isError = (node: Node) =>
  node.kind === 'error' || (node.kind === 'fault' && types.isNativeError(node.identity));

function* frameLines({ name, location, lines }: StackFrame, colors: Colors): Lines {
  const place = location ? `${locationText(location)}:${location.column}` : '';
  if (!location || lines?.[location.line - 1] === undefined) {
    yield colors.muted(`  at ${[escapeText(name), place].filter(Boolean).join('  ')}`);
    return;
  }
  yield `  at ${name && `${colors.function(escapeText(name))}  `}${colors.accent(place)}`;
  // The program's own frames matter most, so those of libraries get one line.
  const around = /[\\/]node_modules[\\/]/.test(location.file) ? 0 : CONTEXT_LINES;
  const firstLine = Math.max(1, location.line - around);
  const code = { lines: lines.slice(firstLine - 1, location.line + around), firstLine };
  for (const line of codeLines(code, colors, location.line)) yield `    ${line}`;
}

function* errorLines(lead: string, error: Node, stack: Node | undefined, colors: Colors): Lines {
  const message = clip(error.text(MAX_MESSAGE_LENGTH + 1), MAX_MESSAGE_LENGTH);
  const title = error.kind === 'fault' ? message : error.type + (message && `: ${message}`);
  for (const [index, line] of escapeLines(title).split('\n').entries()) {
    yield (index === 0 ? lead : '') + colors.error(line);
  }
  const text =
    stack?.kind === 'string' ? stack.text(MAX_STACK_LENGTH).slice(0, MAX_STACK_LENGTH) : '';
  // A message may quote another stack, whose frames are not this error's.
  const quoted = message.includes('\n') ? text.indexOf(message) : -1;
  let hasFrames = false;
  for (const frame of stackFrames(quoted < 0 ? text : text.slice(quoted + message.length))) {
    hasFrames = true;
    yield* frameLines(frame, colors);
  }
  if (hasFrames) return;
  yield colors.muted(
    stack?.kind === 'notice' ? '  stack not read: that may have effects' : '  no frames',
  );
}

interface Related {
  readonly relation: string;
  readonly node: Node;
  readonly computedDepth: number;
}

function relatedTo(fields: Map<string, Node>, { computedDepth }: Related): Related[] {
  const errors = fields.get('errors');
  const total = errors?.kind === 'array' ? (errors.size ?? errors.children?.count ?? 0) : 0;
  const shown = Math.min(total, errors?.children?.count ?? 0, MAX_AGGREGATED);
  const related = Array.from({ length: shown }, (_, index): [string, Node | undefined] => [
    `Error ${index + 1} of ${total}: `,
    errors!.children!.at(index),
  ]);
  // A SuppressedError has the error of a disposal, and the earlier one that this replaced.
  if (fields.has('suppressed')) {
    related.push(
      ['Thrown while disposing: ', fields.get('error')],
      ['Suppressed: ', fields.get('suppressed')],
    );
  }
  const cause = fields.get('cause');
  related.push(['Caused by: ', cause]);
  return related.flatMap(([relation, node]) => {
    if (!node) return [];
    const isComputed = node.computed || (errors?.computed && node !== cause);
    return { relation, node, computedDepth: computedDepth + (isComputed ? 1 : 0) };
  });
}

function* stackLines({ node: root, colors }: LensContext): Lines {
  const waiting: Related[] = [{ relation: '', node: root, computedDepth: 0 }];
  const shown = new Set<object | number | undefined>();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { relation, node, computedDepth } = next;
    const lead = colors.bold(relation);
    if (relation) yield '';
    if (!isError(node) || computedDepth > MAX_COMPUTED_DEPTH || shown.size > MAX_DEPTH) {
      yield lead + paint(closedSpans(node, 500), colors);
    } else if (node.identity && shown.has(node.identity)) {
      yield lead + paint(closedSpans(node, 500), colors) + colors.muted(' (shown above)');
    } else {
      const fields = fieldsOf(node, 100);
      shown.add(node.identity);
      yield* errorLines(lead, node, fields.get('stack'), colors);
      waiting.push(...relatedTo(fields, next).reverse());
    }
  }
}

export const stackLens: Lens = {
  name: 'Stack',
  lazy: true,
  when: (_value, { node }) => isError(node),
  render: (_value, context) => stackLines(context),
};
