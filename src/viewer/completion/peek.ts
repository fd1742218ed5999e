import { attempt } from '#core/task.js';
import { locate } from '#core/tree/locate.js';
import type { Node } from '#core/tree/node.js';
import { parsePath } from '#core/tree/parse-path.js';
import { Row } from '#core/tree/row.js';
import { compileFunction, type Scope } from '#sources/values/expressions/expression.js';
import { valueNode } from '#sources/values/index.js';
import { runPure } from '#sources/values/inspector/pure-calls.js';
import { globalOf } from '#sources/values/expressions/variables.js';
import { orUndefined } from '#core/errors.js';

const LOOKUP_STEPS = 20;
/** A part of a file with more rows than this is not parsed just for a preview. */
const MAX_PARSED_ROWS = 50_000;

export function nodeAtPath(root: Node, path: string): Node | undefined {
  const find = () => attempt(locate(new Row(root), parsePath(path)), LOOKUP_STEPS);
  const located = orUndefined(find);
  return located?.failure === undefined ? located?.row.node : undefined;
}

function cheapValue(node: Node): unknown {
  const { children } = node;
  const rows = children?.rowsBefore?.(children.count) ?? 0;
  const isLarge = children?.growing === true || rows > MAX_PARSED_ROWS;
  return isLarge && node.lazyValue ? node.lazyValue() : node.value();
}

const STRING = String.raw`"[^"]*"|'[^']*'`;
const STEPS = String.raw`(?:\??\.[\w$]+|\[(?:\d+|${STRING})\])*`;

/** The value of an expression in `$`, if finding it has no side effects. */
export function peek(
  expression: string,
  subject: Node | undefined,
  scope: Scope,
): Node | undefined {
  // A plain path is followed through the nodes, which works on a file of any size.
  const isPath = new RegExp(`^[\\w$]+${STEPS}$`).test(expression);
  const isOnSubject = subject !== undefined && /^\$(?![\w$])/.test(expression);
  const found = isPath && isOnSubject ? nodeAtPath(subject, expression) : undefined;
  if (found && found.kind !== 'notice') return found;
  try {
    const evaluate = compileFunction(expression, scope);
    const value = subject && cheapValue(subject);
    const outcome = runPure(() => evaluate(value));
    if (outcome) return 'value' in outcome ? valueNode(outcome.value) : undefined;
  } catch {
    return undefined;
  }
  return isPath && !isOnSubject ? nodeAtPath(valueNode(globalOf(scope)), expression) : undefined;
}
