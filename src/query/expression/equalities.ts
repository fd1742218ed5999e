// Tests such as `$.level === "error"`, which can never hold if the column has another type.
import type { AnyNode } from 'acorn';
import { clip, quote } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { fieldNode, shortName, type Field } from '../fields.js';
import { pathOf } from './operations.js';
import { isLocal, lineages, parseExpression } from './syntax-tree.js';

const MAX_EXAMPLE_LENGTH = 30;

interface Equality {
  readonly field: Field;
  readonly constant: string | number;
  /** The first cell that was a string where the constant is a number, or the reverse. */
  otherKind?: Node;
}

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

/** Each place where the expression tests whether a field equals a constant. */
function equalitiesIn(expression: string): Equality[] {
  return [...lineages(parseExpression(expression))].flatMap((lineage) => {
    const node = lineage.at(-1)!;
    if (node.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return [];
    const field = pathOf(node.left) ?? pathOf(node.right);
    const constant = constantOf(node.left) ?? constantOf(node.right);
    if (!field?.length || constant === undefined || isLocal('$', lineage)) return [];
    // `==` and `!=` convert between `30` and `"30"`.
    const isConverted = node.operator.length === 2 && !Number.isNaN(Number(constant));
    return isConverted ? [] : { field, constant };
  });
}

function exampleText(text: string, kind: string): string {
  const brief = clip(text, MAX_EXAMPLE_LENGTH);
  return kind === 'string' ? quote(brief) : brief;
}

function warningAbout({ field, constant, otherKind: cell }: Equality): string[] {
  if (!cell) return [];
  const example = exampleText(cell.text(MAX_EXAMPLE_LENGTH + 1), cell.kind);
  const wanted = exampleText(String(constant), typeof constant);
  return [`${shortName(field)}: ${cell.kind}s, such as ${example}, never equal ${wanted}`];
}

/** Looks at records, to find the equalities in some expressions that no cell can satisfy. */
export class EqualityChecker {
  /** Those for which no cell of the constant's type has been seen. */
  readonly #doubted: Set<Equality>;

  constructor(...expressions: string[]) {
    this.#doubted = new Set(expressions.flatMap(equalitiesIn));
  }

  /** Whether no further record can change the warnings. */
  get isDone(): boolean {
    return this.#doubted.size === 0;
  }

  /** Escaped. */
  get warnings(): string[] {
    return [...new Set([...this.#doubted].flatMap(warningAbout))];
  }

  check(record: Node): void {
    for (const equality of this.#doubted) {
      const cell = fieldNode(record, equality.field);
      if (cell?.kind === typeof equality.constant) this.#doubted.delete(equality);
      else if (cell?.kind === 'string' || cell?.kind === 'number') equality.otherKind ??= cell;
    }
  }
}
