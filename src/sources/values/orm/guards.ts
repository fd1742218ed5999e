// Keeps scry's queries from changing the program's data, locks and transactions.
import { InputError } from '#core/errors.js';

const QUOTED_OR_COMMENT = /'[^']*'|"[^"]*"|`[^`]*`|--.*|\/\*[^]*?\*\//g;

const EFFECTS = [
  {
    pattern: /\bas\s*(not\s+)?(materialized\s*)?\(\s*(insert|update|delete|merge)\b/i,
    effect: 'writes to the database',
  },
  { pattern: /\b(nextval|setval)\s*\(/i, effect: 'changes a sequence' },
  {
    pattern: /\bfor\s+(no\s+key\s+update|update|key\s+share|share)\b|\block\s+in\s+share\s+mode\b/i,
    effect: 'locks rows in a subquery or in raw SQL',
  },
  { pattern: /\b(pg_(try_)?advisory_\w+|get_lock)\s*\(/i, effect: 'takes a lock' },
];

/** Throws if a `select` has a side effect that scry could not remove from its copy. */
export function refuseEffects(sql: string): void {
  const code = sql.replace(QUOTED_OR_COMMENT, ' ');
  const found = EFFECTS.find(({ pattern }) => pattern.test(code));
  if (found) throw new InputError(`Not run: this query ${found.effect}`);
}

/** A PostgreSQL transaction of the program's. */
export interface Transaction {
  /** The same object for every query in this transaction. */
  readonly identity: object;
  send(sql: string): PromiseLike<unknown>;
}

const lastRuns = new WeakMap<object, Promise<unknown>>();

/** Runs `work` after all earlier work for the same `identity`. */
export function enqueue<Result>(identity: object, work: () => Promise<Result>): Promise<Result> {
  const previous = lastRuns.get(identity) ?? Promise.resolve();
  const result = previous.then(work);
  lastRuns.set(
    identity,
    Promise.allSettled([result]).then(() => undefined),
  );
  return result;
}

/**
 * Runs `read` in a savepoint, since PostgreSQL aborts a transaction at any error. Reads are queued,
 * because releasing one savepoint also releases the later ones.
 */
export async function withSavepoint<Result>(
  transaction: Transaction | undefined,
  read: () => PromiseLike<Result>,
): Promise<Result> {
  if (!transaction) return read();
  return enqueue(transaction.identity, async () => {
    try {
      await transaction.send('savepoint scry');
    } catch {
      // The transaction has ended or was aborted before, so there is nothing to protect.
      return read();
    }
    try {
      return await read();
    } catch (error) {
      // Roll back only on failure, since the program may have written after the savepoint.
      await transaction.send('rollback to savepoint scry');
      throw error;
    } finally {
      await transaction.send('release savepoint scry');
    }
  });
}
