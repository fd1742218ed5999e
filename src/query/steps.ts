// The steps of a query as data, and as text for the user.
import { escapeText, quote } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { plainText } from '#core/text/spans.js';
import { briefSpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import { cellOfNode, groupKey, plainJsonOf, type GroupKey } from './cells.js';
import { fieldExpression, shortName, type Criterion, type Field } from './fields.js';
import type { Figure, GroupBy, Grouping } from './groups/grouping.js';
import { spanEnd } from './groups/spans.js';
import type { Notation } from './types/notations.js';
import { asData } from '#core/tree/nodes.js';

const MAX_OFFERED_LENGTH = 200;

export interface Sort {
  readonly field: Criterion;
  readonly descending: boolean;
}

/** Keeps the records of one group. */
interface EqualsStep {
  readonly kind: 'equals';
  readonly by: GroupBy;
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
  /** Only as the first step. It takes any object as the list of its members. */
  | { readonly kind: 'key-order'; readonly descending: boolean }
  | ({ readonly kind: 'group' } & Grouping)
  /** Changes nothing yet: the viewer gives the figure to the groups that it makes next. */
  | ({ readonly kind: 'figure' } & Figure)
  /** Holds for every step, also for those before it. */
  | { readonly kind: 'type'; readonly field: Criterion; readonly notation: Notation }
  | { readonly kind: 'limit'; readonly count: number }
  /** Changes only what is shown and written: later steps still see the whole record. */
  | { readonly kind: 'columns'; readonly fields: readonly Field[] }
  /** Like `columns` with the `rest` of a table's columns, and with any field that it did not show. */
  | { readonly kind: 'hide'; readonly field: Field; readonly rest: readonly Field[] };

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

function spanTest({ field, span }: GroupBy, start: GroupKey, node: Node): string | undefined {
  if (typeof start !== 'number') return undefined;
  const subject = fieldExpression(field);
  const end = spanEnd(start, span!);
  const isTimeOfDay = !node.text().includes('T');
  const endText = isTimeOfDay ? `${end}` : quote(new Date(end).toISOString());
  return `${subject} >= ${quote(node.text())} && ${subject} < ${endText}`;
}

/** `node` is the value that the group with this key shows. */
export function equalsStep(by: GroupBy, key: GroupKey, node: Node): EqualsStep {
  const text = plainText(briefSpans(node));
  const expression = by.span ? spanTest(by, key, node) : equalityTest(by.field, node);
  return { kind: 'equals', by, key, text, expression };
}

const groupByText = ({ field, span }: GroupBy) => shortName(field) + (span ? `:${span}` : '');
const figureText = ({ field, statistic }: Figure) => `${statistic} of ${shortName(field)}`;

/** The step in a few words, escaped. */
export function describeStep(step: QueryStep): string {
  switch (step.kind) {
    case 'where':
      return `where ${escapeText(step.expression)}`;
    case 'match':
      return `match ${escapeText(step.pattern.source)}`;
    case 'equals':
      return `${groupByText(step.by)} = ${step.text}`;
    case 'sort':
      return `sort ${shortName(step.field)} ${step.descending ? '↓' : '↑'}`;
    case 'group':
      return step.by.length > 0 ? `group ${step.by.map(groupByText).join(', ')}` : 'total';
    case 'key-order':
      return `sort keys ${step.descending ? '↓' : '↑'}`;
    case 'figure':
      return figureText(step);
    case 'type':
      return `${shortName(step.field)} as ${step.notation}`;
    case 'hide':
      return `hide ${shortName(step.field)}`;
    case 'limit':
      return `first ${groupDigits(step.count)}`;
    case 'columns':
      return `columns ${step.fields.map(shortName).join(', ')}`;
  }
}
