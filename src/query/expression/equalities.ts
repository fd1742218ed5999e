// Tests such as `$.level === "error"`, which can never hold if the column has another type.
import type { Task } from '#core/task.js';
import { clip, quote } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { fieldNode, shortName, type Field } from '../fields.js';
import { pathOf } from './operations.js';
import { isLocal, lineages, parseExpression } from './syntax-tree.js';

const MAX_EXAMPLE_LENGTH = 30;

interface Equality {
  readonly field: Field;
  readonly literal: string | number;
}

/** Those that need a cell of the literal's own type. `==` converts between `30` and `"30"`. */
function equalitiesIn(expression: string): Equality[] {
  return [...lineages(parseExpression(expression))].flatMap((lineage) => {
    const node = lineage.at(-1)!;
    if (node.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return [];
    const [cell, other] =
      node.left.type === 'Literal' ? [node.right, node.left] : [node.left, node.right];
    const field = pathOf(cell);
    if (!field?.length || other.type !== 'Literal' || isLocal('$', lineage)) return [];
    const literal = other.value;
    if (typeof literal !== 'string' && typeof literal !== 'number') return [];
    const isConverted = node.operator.length === 2 && !Number.isNaN(Number(literal));
    return isConverted ? [] : { field, literal };
  });
}

function written(text: string, isString: boolean): string {
  const brief = clip(text, MAX_EXAMPLE_LENGTH);
  return isString ? quote(brief) : brief;
}

/** Warns where the sample has cells of the other type, and none of the literal's. */
function* warningAbout({ field, literal }: Equality, sample: Iterable<Node>): Task<string[]> {
  const isString = typeof literal === 'string';
  let example: Node | undefined;
  for (const record of sample) {
    const cell = fieldNode(record, field);
    if (cell?.kind === (isString ? 'string' : 'number')) return [];
    if (cell?.kind === (isString ? 'number' : 'string')) example ??= cell;
    yield;
  }
  if (!example) return [];
  const cell = written(example.text(MAX_EXAMPLE_LENGTH + 1), !isString);
  const cells = `${isString ? 'numbers' : 'strings'}, such as ${cell},`;
  return [`${shortName(field)}: ${cells} never equal ${written(String(literal), isString)}`];
}

/** `sample` gives some records of the list that the test has filtered. */
export function* equalityWarnings(
  expression: string,
  sample: () => Iterable<Node>,
): Task<string[]> {
  const warnings: string[] = [];
  for (const equality of equalitiesIn(expression)) {
    warnings.push(...(yield* warningAbout(equality, sample())));
  }
  return warnings;
}
