// The steps of a query as data, and as text for the user.
import { clip, escapeText, quote } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { plainText } from '#core/text/spans.js';
import { briefSpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import { cellOfNode, groupKey, plainJsonOf, type GroupKey, groupKeyOfNode } from './cells.js';
import { fieldExpression, fieldName, type Criterion, type Field } from './fields.js';
import { asData } from '#core/tree/nodes.js';

const MAX_OFFERED_LENGTH = 200;

export interface Sort {
  readonly field: Criterion;
  readonly descending: boolean;
}

/** Keeps the records of one group. */
interface EqualsStep {
  readonly kind: 'equals';
  readonly field: Criterion;
  readonly key: GroupKey;
  /** The value as short, escaped text. */
  readonly text: string;
  /** The same test as JavaScript in `$`, where there is one. */
  readonly expression: string | undefined;
}

export type FilterStep =
  | { readonly kind: 'where'; readonly expression: string }
  | { readonly kind: 'match'; readonly pattern: Pattern }
  | EqualsStep;

export type QueryStep =
  | FilterStep
  /** Of several sorts the last has priority, and earlier ones break its ties. */
  | ({ readonly kind: 'sort' } & Sort)
  | { readonly kind: 'group'; readonly field: Criterion }
  | { readonly kind: 'limit'; readonly count: number }
  /** Changes only what is shown and written: later steps still see the whole record. */
  | { readonly kind: 'columns'; readonly fields: readonly Field[] };

/** JavaScript that is true where the field has this node's value. */
function equalityTest(field: Criterion, node: Node | undefined): string | undefined {
  const subject = fieldExpression(field);
  const cell = cellOfNode(node);
  if (cell === null) return `${subject} == null`;
  // In an expression, `$` is the live object and not what it stands for.
  if (node && asData(node) !== node) {
    return typeof cell === 'string' ? `${subject}?.toJSON?.() === ${quote(cell)}` : undefined;
  }
  if (typeof cell === 'string') return `${subject} === ${quote(cell)}`;
  if (typeof cell === 'bigint') return `${subject} === ${cell}n`;
  if (Number.isNaN(cell)) return `Number.isNaN(${subject})`;
  if (typeof cell !== 'object') return `${subject} === ${cell}`;
  if (cell instanceof Date) return `+${subject} === ${cell.getTime()}`;
  const json = plainJsonOf(groupKey(cell));
  return json && `JSON.stringify(${subject}) === ${quote(json)}`;
}

/** The predicate that `&` suggests for a cell. For an object or long text, just the field. */
export function cellTest(field: Criterion, node: Node | undefined): string {
  const data = node && asData(node);
  const isPlain = data?.kind !== 'array' && data?.kind !== 'object';
  const isShort = (data?.text(MAX_OFFERED_LENGTH).length ?? 0) < MAX_OFFERED_LENGTH;
  return (isPlain && isShort && equalityTest(field, node)) || fieldExpression(field);
}

export function equalsStep(field: Criterion, node: Node): EqualsStep {
  const key = groupKeyOfNode(node);
  const text = plainText(briefSpans(node));
  return { kind: 'equals', field, key, text, expression: equalityTest(field, node) };
}

const heading = (field: Criterion) => escapeText(clip(fieldName(field), 40));

/** The step in a few words, escaped. */
export function describeStep(step: QueryStep): string {
  switch (step.kind) {
    case 'where':
      return `where ${escapeText(step.expression)}`;
    case 'match':
      return `match ${escapeText(step.pattern.source)}`;
    case 'equals':
      return `${heading(step.field)} = ${step.text}`;
    case 'sort':
      return `sort ${heading(step.field)} ${step.descending ? '↓' : '↑'}`;
    case 'group':
      return `group ${heading(step.field)}`;
    case 'limit':
      return `first ${groupDigits(step.count)}`;
    case 'columns':
      return `columns ${step.fields.map(heading).join(', ')}`;
  }
}
