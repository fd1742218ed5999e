import { InputError, UsageError } from '#core/errors.js';
import { describeThrown } from '#sources/values/index.js';

/** The message for an error that scry has caught so that it does not reach the program. */
export function failureText(error: unknown): string {
  const isForUser = error instanceof InputError || error instanceof UsageError;
  return isForUser ? error.message : `a fault in scry: ${describeThrown(error)}`;
}
