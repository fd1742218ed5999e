// Finds the cause of a failed query, which several ORMs put behind the SQL or the calling code.
import { stripVTControlCharacters } from 'node:util';
import type { OrmQuery } from '../openers/queries.js';
import { isObject, ownData } from '../reflect.js';
import type { RelationEntry } from '../openers/relations.js';

const MAX_NESTED_CAUSES = 5;

/** Knex, under MikroORM 6, writes `SQL - cause`. A cause may itself name the operator `-`. */
const SQL_THEN_CAUSE = /^(?:select|with)\b.*(?<!exist: [\w ]{1,40}) - (.+)$/is;

/** The error inside this one: its cause, Sequelize's original, or one address's failure to connect. */
function innerError(error: object): unknown {
  const attempts = ownData(error, 'errors');
  if (Array.isArray(attempts)) return attempts.at(-1);
  return ownData(error, 'cause') ?? ownData(error, 'original');
}

function causeOf(thrown: unknown, depth = 0): string | undefined {
  if (!isObject(thrown) || depth > MAX_NESTED_CAUSES) return undefined;
  const own = ownData(thrown, 'message');
  const message = typeof own === 'string' ? stripVTControlCharacters(own).trim() : '';

  const isPrismaError = ownData(thrown, 'clientVersion') !== undefined;
  if (isPrismaError) return prismaCause(message, ownData(thrown, 'code'));
  const inner = causeOf(innerError(thrown), depth + 1);
  if (inner !== undefined) return inner;
  const afterSql = SQL_THEN_CAUSE.exec(message)?.[1];
  // An error that wraps nothing reads well as it is.
  return afterSql ?? (depth > 0 && message !== '' ? message : undefined);
}

/** Prisma quotes the call first. For a refused connection it then adds nothing but a code. */
function prismaCause(message: string, code: unknown): string {
  const lastLine = message.slice(message.lastIndexOf('\n') + 1);
  const isPartOfCall = /^(→|Invalid `.*` invocation)/.test(lastLine);
  return isPartOfCall && typeof code === 'string' ? code : lastLine;
}

export function withCauses<Query extends OrmQuery>(query: Query): Query {
  return { ...query, causeOf };
}

export function withCausesInEach(entries: readonly RelationEntry[]): RelationEntry[] {
  return entries.map((entry) =>
    'load' in entry ? withCauses(entry) : { ...entry, members: withCausesInEach(entry.members) },
  );
}
