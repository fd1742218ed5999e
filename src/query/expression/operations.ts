// The places where an expression compares a column or calculates with it, as in `$.price > 900`.
// They are rewritten as calls, so that the cell `"1,250"` can count as the number that it spells.
import type { AnyNode, BinaryExpression, CallExpression } from 'acorn';
import type { Field } from '../fields.js';
import { isLocal, lineages, memberName, parseExpression, type Lineage } from './syntax-tree.js';

const OPERATORS = ['<', '<=', '>', '>=', '-', '*', '/', '%', '**'] as const;

export type Operator = (typeof OPERATORS)[number];

/** The variable in a rewritten expression that holds a function for each operation. */
export const OPERATIONS_NAME = '$scryOperations';

export interface Operand {
  readonly field: Field;
  /** It is not the field itself, but calculated from it, as `$.end - $.start` is from `end`. */
  readonly isCalculated?: boolean;
}

export interface Operation {
  /** `Number` converts its left operand. `+` keeps JavaScript's meaning, and is only watched. */
  readonly operator: Operator | 'Number' | '+';
  /** Absent for an operand that is no column. */
  readonly left: Operand | undefined;
  readonly right: Operand | undefined;
}

interface Site extends Operation {
  readonly replaced: AnyNode;
  readonly leftNode: AnyNode;
  readonly rightNode: AnyNode | number;
}

/** The field that `$.a.b` reads. */
export function pathOf(node: AnyNode): Field | undefined {
  if (node.type === 'ChainExpression') return pathOf(node.expression);
  if (node.type === 'Identifier') return node.name === '$' ? [] : undefined;
  if (node.type !== 'MemberExpression') return undefined;
  const { object, property } = node;
  const index = property.type === 'Literal' ? property.value : undefined;
  const step = typeof index === 'number' ? index : memberName(node);
  const above = pathOf(object);
  return above && step !== undefined ? [...above, step] : undefined;
}

const isOperation = (node: AnyNode | undefined): node is BinaryExpression =>
  node?.type === 'BinaryExpression' && OPERATORS.some((operator) => operator === node.operator);

const isNamed = (node: AnyNode, name: string) => node.type === 'Identifier' && node.name === name;

const isMathCall = (node: AnyNode | undefined): node is CallExpression =>
  node?.type === 'CallExpression' &&
  node.callee.type === 'MemberExpression' &&
  isNamed(node.callee.object, 'Math');

/** The `x` of `+x` or `Number(x)`. */
function convertedBy(node: AnyNode): AnyNode | undefined {
  if (node.type === 'UnaryExpression' && node.operator === '+') return node.argument;
  return node.type === 'CallExpression' && isNamed(node.callee, 'Number')
    ? node.arguments[0]
    : undefined;
}

/** The operands of arithmetic, the first of which decide what its result measures. */
function inputsOf(node: AnyNode): readonly AnyNode[] {
  if (isOperation(node)) return node.operator === '*' ? [node.left, node.right] : [node.left];
  if (isMathCall(node)) return node.arguments;
  return node.type === 'UnaryExpression' && node.operator === '-' ? [node.argument] : [];
}

function operandOf(node: AnyNode): Operand | undefined {
  // `$.a ?? 0` is the cell wherever there is one.
  if (node.type === 'LogicalExpression' && node.operator !== '&&') return operandOf(node.left);
  const field = pathOf(node);
  if (field) return { field };
  const input = inputsOf(node).map(operandOf).find(Boolean);
  return input && { field: input.field, isCalculated: true };
}

/** `-$.a`, `+$.a` and `Math.abs($.a)` need a number too, so they multiply the cell by -1 or by 1. */
function productSite(replaced: AnyNode, factor: AnyNode, by: number): Site | undefined {
  const field = pathOf(factor);
  const site = { operator: '*', right: undefined, replaced, leftNode: factor } as const;
  return field && { ...site, left: { field }, rightNode: by };
}

/** `isNaN(+$.a)` asks what JavaScript makes of the text, so an argument is left alone. */
function conversionSite(node: AnyNode, parent: AnyNode | undefined): Site | undefined {
  const converted = convertedBy(node);
  const left = converted && operandOf(converted);
  const isArgument = parent?.type === 'CallExpression' && !isMathCall(parent);
  if (!left || left.isCalculated || isArgument) return undefined;
  const site = { operator: 'Number', right: undefined, rightNode: 0 } as const;
  return { ...site, left, replaced: node, leftNode: converted };
}

/** A `+` that is likely meant to add: it has a cell, and nothing that could be meant as text. */
function additionSite(node: BinaryExpression): Site | undefined {
  const [left, right] = [operandOf(node.left), operandOf(node.right)];
  const isNumber = (side: AnyNode) =>
    convertedBy(side) !== undefined || (side.type === 'Literal' && typeof side.value === 'number');
  const hasCell = [left, right].some((operand) => operand && !operand.isCalculated);
  if (!hasCell || !(left ?? isNumber(node.left)) || !(right ?? isNumber(node.right))) {
    return undefined;
  }
  return { operator: '+', left, right, replaced: node, leftNode: node.left, rightNode: node.right };
}

function siteAt(lineage: Lineage): Site | undefined {
  const node = lineage.at(-1)!;
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    return productSite(node, node.argument, -1);
  }
  if (node.type === 'BinaryExpression' && node.operator === '+') return additionSite(node);
  const parent = lineage.at(-2);
  if (!isOperation(node)) {
    const converted = convertedBy(node);
    if (converted) {
      const product = isOperation(parent) ? productSite(node, converted, 1) : undefined;
      return product ?? conversionSite(node, parent);
    }
    return isMathCall(parent) && parent.callee !== node ? productSite(node, node, 1) : undefined;
  }
  const [left, right] = [operandOf(node.left), operandOf(node.right)];
  const operator = node.operator as Operator;
  const site = {
    operator,
    left,
    right,
    replaced: node,
    leftNode: node.left,
    rightNode: node.right,
  };
  return (left ?? right) && site;
}

/** Outer sites come before those inside them. */
function sitesIn(expression: string): Site[] {
  const sites = [...lineages(parseExpression(expression))].flatMap((lineage) => {
    const site = siteAt(lineage);
    return site && !isLocal('$', lineage) ? site : [];
  });
  return sites.sort((a, b) => a.replaced.start - b.replaced.start);
}

/** The columns whose types the expression depends on. */
export function operandFields(expression: string): Field[] {
  const operands = sitesIn(expression).flatMap(({ left, right }) => [left, right]);
  return operands.flatMap((operand) => (operand ? [operand.field] : []));
}

/** The expression with a call of `OPERATIONS_NAME[index]` in the place of each operation. */
export function withOperationCalls(expression: string): { code: string; operations: Operation[] } {
  const sites = sitesIn(expression);
  // Offsets include the parenthesis that `parseExpression` adds.
  const source = `(${expression}`;

  function rewritten(start: number, end: number, firstSite: number): string {
    let [text, copiedTo] = ['', start];
    for (let index = firstSite; index < sites.length; index++) {
      const { replaced, leftNode, rightNode } = sites[index]!;
      if (replaced.start < copiedTo || replaced.end > end) continue;
      const operand = (node: AnyNode | number) =>
        typeof node === 'number' ? node : `(${rewritten(node.start, node.end, index + 1)})`;
      const call = `${OPERATIONS_NAME}[${index}](${operand(leftNode)}, ${operand(rightNode)})`;
      text += `${source.slice(copiedTo, replaced.start)} ${call}`;
      copiedTo = replaced.end;
    }
    return text + source.slice(copiedTo, end);
  }

  return { code: rewritten(1, source.length, 0), operations: sites };
}
