// Finds the cause of a failed query, which several ORMs print after the SQL or the calling code.
import { stripVTControlCharacters } from 'node:util';
import type { OrmQuery } from '../openers/queries.js';
import { isObject, ownData } from '../reflect.js';
import type { RelationEntry } from '../openers/relations.js';
import { knexCause } from './mikro-orm/running.js';
import { prismaCause } from './prisma/errors.js';

const MAX_NESTED_CAUSES = 5;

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

  const cause =
    prismaCause(thrown, message) ?? causeOf(innerError(thrown), depth + 1) ?? knexCause(message);
  // An error that wraps no other keeps its own message.
  return cause ?? (depth > 0 && message !== '' ? message : undefined);
}

export function withCauses<Query extends OrmQuery>(query: Query): Query {
  return { ...query, causeOf };
}

export function withCausesInEach(entries: readonly RelationEntry[]): RelationEntry[] {
  return entries.map((entry) =>
    'load' in entry ? withCauses(entry) : { ...entry, members: withCausesInEach(entry.members) },
  );
}
