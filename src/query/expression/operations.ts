// The places where an expression compares a column or calculates with it, as in `$.price > 900`.
// They are rewritten as calls, so that the cell `"1,250"` can count as the number that it spells.
import type { AnyNode } from 'acorn';
import type { Field } from '../fields.js';
import { isLocal, lineages, memberName, parseExpression, type Lineage } from './syntax-tree.js';

const OPERATORS = ['<', '<=', '>', '>=', '-', '*', '/', '%', '**'] as const;

export type Operator = (typeof OPERATORS)[number];

/** The variable in a rewritten expression that holds a function for each operation. */
export const OPERATIONS_NAME = '$scryOperations';

export interface Operand {
  readonly field: Field;
  /** It is not the field itself, but the field less something: `$.end - $.start`. */
  readonly isDifference?: boolean;
}

export interface Operation {
  readonly operator: Operator;
  /** Absent for an operand that is no column. */
  readonly left: Operand | undefined;
  readonly right: Operand | undefined;
}

interface Site extends Operation {
  readonly replaced: AnyNode;
  readonly leftNode: AnyNode;
  readonly rightNode: AnyNode | number;
}

function pathOf(node: AnyNode): Field | undefined {
  if (node.type === 'ChainExpression') return pathOf(node.expression);
  if (node.type === 'Identifier') return node.name === '$' ? [] : undefined;
  if (node.type !== 'MemberExpression') return undefined;
  const { object, property } = node;
  const index = property.type === 'Literal' ? property.value : undefined;
  const step = typeof index === 'number' ? index : memberName(node);
  const above = pathOf(object);
  return above && step !== undefined ? [...above, step] : undefined;
}

function operandOf(node: AnyNode): Operand | undefined {
  const isDifference = node.type === 'BinaryExpression' && node.operator === '-';
  const field = pathOf(isDifference ? node.left : node);
  return field && { field, isDifference };
}

function isMathArgument(lineage: Lineage): boolean {
  const [node, call] = [lineage.at(-1)!, lineage.at(-2)];
  if (call?.type !== 'CallExpression' || call.callee === node) return false;
  const object = call.callee.type === 'MemberExpression' ? call.callee.object : undefined;
  return object?.type === 'Identifier' && object.name === 'Math';
}

/** `-$.a` and `Math.abs($.a)` need a number too, so they multiply the cell by -1 and by 1. */
function productSite(replaced: AnyNode, factor: AnyNode, by: number): Site | undefined {
  const field = pathOf(factor);
  const site = { operator: '*', right: undefined, replaced, leftNode: factor } as const;
  return field && { ...site, left: { field }, rightNode: by };
}

function siteAt(lineage: Lineage): Site | undefined {
  const node = lineage.at(-1)!;
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    return productSite(node, node.argument, -1);
  }
  if (node.type !== 'BinaryExpression') {
    return isMathArgument(lineage) ? productSite(node, node, 1) : undefined;
  }
  const operator = OPERATORS.find((each) => each === node.operator);
  const [left, right] = [operandOf(node.left), operandOf(node.right)];
  if (!operator || !(left ?? right)) return undefined;
  return { operator, left, right, replaced: node, leftNode: node.left, rightNode: node.right };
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
  // The positions of nodes count the parenthesis that `parseExpression` adds.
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
