/** Bad input or config: the message is for the user, and no stack trace goes with it. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The message of an error that scry or Node made. For what user code threw, see `describeThrown`. */
export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}

/** A wrong command line. */
export class UsageError extends Error {}

/** The result of `work`, or `undefined` if it throws. */
export function orUndefined<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
