// The places where an expression compares a column or calculates with it, as in `$.price > 900`.
// They are rewritten as calls, so that the cell `"1,250"` can count as the number that it spells.
import type { AnyNode, BinaryExpression, CallExpression } from 'acorn';
import type { Field } from '../fields.js';
import {
  calledMethod,
  isLocal,
  lineages,
  memberName,
  parseExpression,
  type Lineage,
} from './syntax-tree.js';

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
  /**
   * `Number` stands for `Number(left)` and `+left`. `+` works as in JavaScript: it is rewritten
   * only to warn when it joins numbers as text.
   */
  readonly operator: Operator | 'Number' | '+';
  /** A BigInt result is rounded to a number, as `Number()` and `Math` need. */
  readonly givesNumber?: boolean;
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

/** The field of `$.a` or `$.a ?? 0`, but not of a calculation such as `$.a * 2`. */
function bareFieldOf(node: AnyNode): Field | undefined {
  const operand = operandOf(node);
  return operand?.isCalculated ? undefined : operand?.field;
}

/** `-$.a`, `+$.a` and `Math.abs($.a)` need a number too, so they multiply the cell by -1 or by 1. */
function productSite(replaced: AnyNode, factor: AnyNode, by: 1 | -1): Site | undefined {
  const field = bareFieldOf(factor);
  const site = { operator: '*', right: undefined, replaced, leftNode: factor } as const;
  return field && { ...site, left: { field }, rightNode: by, givesNumber: by === 1 };
}

function conversionSite(replaced: AnyNode, converted: AnyNode): Site | undefined {
  const field = bareFieldOf(converted);
  const site = { operator: 'Number', right: undefined, rightNode: 0 } as const;
  return field && { ...site, left: { field }, replaced, leftNode: converted };
}

/** A call of `isNaN` or `isFinite`, which asks whether JavaScript can read the text as a number. */
function isNumberTest(node: AnyNode | undefined): boolean {
  if (node?.type !== 'CallExpression') return false;
  const name = node.callee.type === 'Identifier' ? node.callee.name : calledMethod(node);
  return name === 'isNaN' || name === 'isFinite';
}

const isAddition = (node: AnyNode): node is BinaryExpression =>
  node.type === 'BinaryExpression' && node.operator === '+';

const stringOf = (node: AnyNode) =>
  node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;

/** A string in the code, or a `+` that has one, as in `$.a + "/"`. */
function isText(node: AnyNode): boolean {
  if (isAddition(node)) return isText(node.left) || isText(node.right);
  return node.type === 'TemplateLiteral' || stringOf(node) !== undefined;
}

/** A `+` that may be meant to add: one side is a cell, and neither is written as text. */
function additionSite(node: BinaryExpression): Site | undefined {
  if (isText(node) || !(bareFieldOf(node.left) ?? bareFieldOf(node.right))) return undefined;
  const [left, right] = [operandOf(node.left), operandOf(node.right)];
  return { operator: '+', left, right, replaced: node, leftNode: node.left, rightNode: node.right };
}

/** The first cell that is converted in arithmetic such as `Number($.a) + Number($.b)`. */
function convertedCellIn(node: AnyNode): Field | undefined {
  const converted = convertedBy(node);
  if (converted) return bareFieldOf(converted);
  if (isText(node)) return undefined;
  const inputs = isAddition(node) ? [node.left, node.right] : inputsOf(node);
  return inputs.map(convertedCellIn).find(Boolean);
}

/**
 * One side of an operation: its column, and the code that gives its value. In JavaScript,
 * `Number($.took) > "1s"` is never true, so against such text the cell's column decides.
 */
function sideOf(node: AnyNode, other: AnyNode): [Operand | undefined, AnyNode] {
  const operand = operandOf(node);
  const text = stringOf(other);
  if (operand || text === undefined || !Number.isNaN(Number(text))) return [operand, node];
  const [field, converted] = [convertedCellIn(node), convertedBy(node)];
  if (!field) return [undefined, node];
  return converted ? [{ field }, converted] : [{ field, isCalculated: true }, node];
}

function operationSite(node: BinaryExpression): Site | undefined {
  const [left, leftNode] = sideOf(node.left, node.right);
  const [right, rightNode] = sideOf(node.right, node.left);
  const operator = node.operator as Operator;
  return (left ?? right) && { operator, left, right, replaced: node, leftNode, rightNode };
}

function siteAt(lineage: Lineage): Site | undefined {
  const [node, parent] = [lineage.at(-1)!, lineage.at(-2)];
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    return productSite(node, node.argument, -1);
  }
  if (node.type === 'BinaryExpression') {
    if (node.operator === '+') return additionSite(node);
    return isOperation(node) ? operationSite(node) : undefined;
  }
  const converted = convertedBy(node);
  if (converted) {
    const isOwnFunction = node.type === 'CallExpression' && isLocal('Number', lineage);
    if (isOwnFunction || isNumberTest(parent)) return undefined;
    // As an operand, a blank cell must fail the comparison, and not count as 0.
    const isOperand = isOperation(parent) && pathOf(converted) !== undefined;
    return isOperand ? productSite(node, converted, 1) : conversionSite(node, converted);
  }
  if (!isMathCall(parent) || parent.callee === node) return undefined;
  return pathOf(node) ? productSite(node, node, 1) : conversionSite(node, node);
}

/** Outer sites come before those inside them. */
function sitesIn(expression: string): Site[] {
  const sites = [...lineages(parseExpression(expression))].flatMap((lineage) => {
    const site = siteAt(lineage);
    return site && !isLocal('$', lineage) ? site : [];
  });
  return sites.sort((a, b) => a.replaced.start - b.replaced.start);
}

function fieldsOf(sites: readonly Site[]): Field[] {
  const operands = sites.flatMap(({ left, right }) => [left, right]);
  return operands.flatMap((operand) => (operand ? [operand.field] : []));
}

/** The columns whose types the expression's result or its warnings depend on. */
export const operandFields = (expression: string): Field[] => fieldsOf(sitesIn(expression));

/** The columns whose cells the expression converts by their types. `+` converts none. */
export function convertedFields(expression: string): Field[] {
  return fieldsOf(sitesIn(expression).filter(({ operator }) => operator !== '+'));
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
