// Tests such as `$.level === "error"`, which can never hold if the column has another type.
import type { AnyNode } from 'acorn';
import { clip } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { fieldNode, shortName, type Field } from '../fields.js';
import { MAX_EXAMPLE_LENGTH, quoteBriefly } from '../types/remarks.js';
import { pathOf } from './operations.js';
import { isLocal, lineages, parseExpression } from './syntax-tree.js';

const BOOLEAN_WORD = /^(?:true|false)$/i;

type Constant = string | number | boolean;

interface Equality {
  readonly field: Field;
  readonly constant: Constant;
  /** The first cell that `isMistakenFor` the constant. */
  mismatch?: Node;
}

/** The value of a literal, such as `"a"`, `-5` or `true`. */
function constantOf(node: AnyNode): Constant | undefined {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
    return node.quasis[0]!.value.cooked ?? undefined;
  }
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    const operand = constantOf(node.argument);
    return typeof operand === 'number' ? -operand : undefined;
  }
  const value = node.type === 'Literal' ? node.value : undefined;
  const isConstant =
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  return isConstant ? value : undefined;
}

/** Each place where the expression tests whether a field equals a constant. */
function equalitiesIn(expression: string): Equality[] {
  return [...lineages(parseExpression(expression))].flatMap((lineage) => {
    const node = lineage.at(-1)!;
    if (node.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return [];
    const field = pathOf(node.left) ?? pathOf(node.right);
    const constant = constantOf(node.left) ?? constantOf(node.right);
    if (!field?.length || constant === undefined || isLocal('$', lineage)) return [];
    // `==` and `!=` convert between `30` and `"30"`.
    const isNumeric = typeof constant !== 'boolean' && !Number.isNaN(Number(constant));
    const isConverted = node.operator.length === 2 && isNumeric;
    return isConverted ? [] : { field, constant };
  });
}

/** For a cell of another type: a string and a number are easily mixed up, as are `true` and `"true"`. */
function isMistakenFor(cell: Node, constant: Constant): boolean {
  if (cell.kind === 'boolean') return BOOLEAN_WORD.test(String(constant));
  if (typeof constant !== 'boolean') return cell.kind === 'string' || cell.kind === 'number';
  return cell.kind === 'string' && BOOLEAN_WORD.test(cell.text(MAX_EXAMPLE_LENGTH));
}

function exampleText(text: string, kind: string): string {
  return kind === 'string' ? quoteBriefly(text) : clip(text, MAX_EXAMPLE_LENGTH);
}

function warningAbout({ field, constant, mismatch: cell }: Equality): string[] {
  if (!cell) return [];
  const example = exampleText(cell.text(MAX_EXAMPLE_LENGTH + 1), cell.kind);
  const wanted = exampleText(String(constant), typeof constant);
  return [`${shortName(field)}: ${cell.kind}s, such as ${example}, never equal ${wanted}`];
}

/** Looks at records, to find the equalities in some expressions that no cell can satisfy. */
export class EqualityChecker {
  /** The equalities whose field has not yet had a cell of the constant's type. */
  readonly #doubted: Set<Equality>;

  constructor(...expressions: string[]) {
    this.#doubted = new Set(expressions.flatMap(equalitiesIn));
  }

  /** Whether no further record can change the warnings. */
  get isDone(): boolean {
    return this.#doubted.size === 0;
  }

  /** The text is escaped for the terminal. */
  get warnings(): string[] {
    return [...new Set([...this.#doubted].flatMap(warningAbout))];
  }

  check(record: Node): void {
    for (const equality of this.#doubted) {
      const cell = fieldNode(record, equality.field);
      if (cell?.kind === typeof equality.constant) this.#doubted.delete(equality);
      else if (cell && !equality.mismatch && isMistakenFor(cell, equality.constant)) {
        equality.mismatch = cell;
      }
    }
  }
}
