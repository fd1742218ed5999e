// Tests such as `$.level === "error"`, which can never hold if the column has another type.
import type { AnyNode } from 'acorn';
import type { Field } from '../fields.js';
import { cellExample, exampleText, type CellCheck } from './cell-checks.js';
import { pathOf } from './operations.js';
import { isLocal, lineages, parseExpression } from './syntax-tree.js';

/** The string or number that the code spells out, as `-5` does. */
function constantOf(node: AnyNode): string | number | undefined {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
    return node.quasis[0]!.value.cooked ?? undefined;
  }
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    const operand = constantOf(node.argument);
    return typeof operand === 'number' ? -operand : undefined;
  }
  const value = node.type === 'Literal' ? node.value : undefined;
  return typeof value === 'string' || typeof value === 'number' ? value : undefined;
}

function equalityCheck(field: Field, constant: string | number): CellCheck {
  const isString = typeof constant === 'string';
  const [wantedKind, otherKind] = isString ? ['string', 'number'] : ['number', 'string'];
  const written = exampleText(String(constant), isString);
  return {
    field,
    isClearedBy: (cell) => cell.kind === wantedKind,
    complaintAbout: (cell) =>
      cell.kind === otherKind
        ? `${otherKind}s, such as ${cellExample(cell)}, never equal ${written}`
        : undefined,
  };
}

/** A check for each place where the expression tests whether a field equals a constant. */
export function equalityChecks(expression: string): CellCheck[] {
  return [...lineages(parseExpression(expression))].flatMap((lineage) => {
    const node = lineage.at(-1)!;
    if (node.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return [];
    const field = pathOf(node.left) ?? pathOf(node.right);
    const constant = constantOf(node.left) ?? constantOf(node.right);
    if (!field?.length || constant === undefined || isLocal('$', lineage)) return [];
    // `==` and `!=` convert between `30` and `"30"`.
    const isConverted = node.operator.length === 2 && !Number.isNaN(Number(constant));
    return isConverted ? [] : equalityCheck(field, constant);
  });
}
