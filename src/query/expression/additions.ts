// Sums such as `$.net + $.tax`, which join the cells if they are strings, as in CSV.
import type { AnyNode, BinaryExpression } from 'acorn';
import type { Node } from '#core/tree/node.js';
import type { Field } from '../fields.js';
import { MAX_READ_LENGTH, readIn } from '../types/notations.js';
import { cellExample, type CellCheck } from './cell-checks.js';
import { isMathCall, pathOf } from './operations.js';
import { calledMethod, isLocal, lineages, parseExpression } from './syntax-tree.js';

const QUANTITY_NOTATIONS = ['number', 'number-comma', 'duration', 'size'] as const;

const isAddition = (node: AnyNode | undefined): node is BinaryExpression =>
  node?.type === 'BinaryExpression' && node.operator === '+';

/** The `a`, `b` and `c` of `a + b + c`. */
const termsOf = (node: AnyNode): AnyNode[] =>
  isAddition(node) ? [node.left, node.right].flatMap(termsOf) : [node];

/** A term such as `"-"` or `$.name.trim()` shows that joining is what is meant. */
function isText(term: AnyNode): boolean {
  if (term.type === 'LogicalExpression') return isText(term.right);
  if (term.type === 'Literal') return typeof term.value === 'string';
  if (term.type === 'TemplateLiteral') return true;
  if (term.type !== 'CallExpression') return false;
  if (term.callee.type === 'Identifier') return term.callee.name === 'String';
  return calledMethod(term) !== undefined && !isMathCall(term);
}

/** `$.a || 0` is the cell wherever there is one. */
const fieldOf = (term: AnyNode): Field | undefined =>
  term.type === 'LogicalExpression' && term.operator !== '&&' ? fieldOf(term.left) : pathOf(term);

function complaintAbout(cell: Node): string | undefined {
  if (cell.kind !== 'string') return undefined;
  const text = cell.text(MAX_READ_LENGTH + 1);
  return QUANTITY_NOTATIONS.some((notation) => readIn(notation, text) !== undefined)
    ? `+ joins strings, such as ${cellExample(cell)}: to add them, multiply each by 1 first`
    : undefined;
}

/** A check for each field that the expression seems to add as a number. */
export function additionChecks(expression: string): CellCheck[] {
  return [...lineages(parseExpression(expression))].flatMap((lineage) => {
    const node = lineage.at(-1)!;
    if (!isAddition(node) || isAddition(lineage.at(-2)) || isLocal('$', lineage)) return [];
    const terms = termsOf(node);
    if (terms.some(isText)) return [];
    return terms.map(fieldOf).flatMap((field) => (field ? { field, complaintAbout } : []));
  });
}
