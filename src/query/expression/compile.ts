import { runInScope, type Scope } from '#sources/values/expressions/expression.js';

interface RecordExpression {
  readonly expression: string;
  /** The name that the expression has for the record. */
  readonly subject: string;
}

export function compileForRecords(
  { expression, subject }: RecordExpression,
  scope: Scope,
): (record: unknown) => unknown {
  const code = `((${subject}) => (${expression}\n))`;
  return runInScope(code, scope) as (record: unknown) => unknown;
}
