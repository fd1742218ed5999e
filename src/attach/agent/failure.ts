import { InputError, UsageError } from '#core/errors.js';
import { describeThrown } from '#sources/values/index.js';

/** What the user is told of an error that must not reach the program. */
export function failureText(error: unknown): string {
  const isForUser = error instanceof InputError || error instanceof UsageError;
  return isForUser ? error.message : `a fault in scry: ${describeThrown(error)}`;
}
