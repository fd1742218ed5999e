// Walking the syntax tree of an expression. A lineage is a node with its ancestors, outermost first.
import type { AnyNode, MemberExpression } from 'acorn';
import { library } from '#core/runtime/libraries.js';

export type Lineage = readonly AnyNode[];

/** Throws a SyntaxError unless the text is one expression. */
export function parseExpression(text: string): AnyNode {
  const [statement, ...others] = library('acorn').parse(`(${text}\n)`, {
    ecmaVersion: 'latest',
  }).body;
  if (statement?.type === 'ExpressionStatement' && others.length === 0) return statement.expression;
  throw new SyntaxError('Expected one expression');
}

export function* lineages(node: AnyNode, above: Lineage = []): Generator<Lineage> {
  const lineage = [...above, node];
  yield lineage;
  for (const child of Object.values(node).flat() as Partial<AnyNode>[]) {
    if (typeof child?.type === 'string') yield* lineages(child as AnyNode, lineage);
  }
}

/** The name of the variable that the lineage ends in. Property names are not variables. */
export function variableAt(lineage: Lineage): string | undefined {
  const [node, parent] = [lineage.at(-1)!, lineage.at(-2)];
  if (node.type !== 'Identifier') return undefined;
  if (parent?.type === 'MemberExpression' && !parent.computed && parent.property === node) {
    return undefined;
  }
  const isKey = parent?.type === 'Property' && !parent.computed && parent.key === node;
  return isKey && !parent.shorthand ? undefined : node.name;
}

/** The `a` of `x.a` or `x["a"]`, and the `0` of `x[0]`. */
export function memberName({ computed, property }: MemberExpression): string | undefined {
  if (!computed) return property.type === 'Identifier' ? property.name : undefined;
  const value = property.type === 'Literal' ? property.value : undefined;
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** The `sort` of `x.sort()`. */
export function calledMethod(node: AnyNode): string | undefined {
  const isMethodCall = node.type === 'CallExpression' && node.callee.type === 'MemberExpression';
  return isMethodCall ? memberName(node.callee as MemberExpression) : undefined;
}

function declaredBy(statement: AnyNode | null | undefined): AnyNode[] {
  return statement?.type === 'VariableDeclaration'
    ? statement.declarations.map(({ id }) => id)
    : [];
}

function bindingPatterns(node: AnyNode): AnyNode[] {
  if (node.type === 'FunctionExpression' && node.id) return [node.id, ...node.params];
  if ('params' in node) return node.params;
  if (node.type === 'BlockStatement') return node.body.flatMap(declaredBy);
  if (node.type === 'CatchClause' && node.param) return [node.param];
  if (node.type === 'ForStatement') return declaredBy(node.init);
  return node.type === 'ForOfStatement' || node.type === 'ForInStatement'
    ? declaredBy(node.left)
    : [];
}

/** Whether a function, block or loop around the end of the lineage declares this variable. */
export function isLocal(name: string, lineage: Lineage): boolean {
  // A default value or a computed key may use a variable that it does not declare.
  const declares = (part: AnyNode) =>
    part.type !== 'AssignmentPattern' && !('computed' in part && part.computed);
  return lineage
    .flatMap(bindingPatterns)
    .flatMap((pattern) => [...lineages(pattern)])
    .some((part) => variableAt(part) === name && part.every(declares));
}
