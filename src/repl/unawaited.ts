import type { REPLServer } from 'node:repl';
import type { Answer } from '../session/calls.js';
import { messageOf } from '../support/errors.js';

/** Replaces a method until the returned function is called. */
function override<Owner extends object, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  replacement: Owner[Name],
): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  owner[name] = replacement;
  return () => {
    if (own) Object.defineProperty(owner, name, own);
    else Reflect.deleteProperty(owner, name);
  };
}

/** Latest first: one line can call scry several times. */
const restorers: (() => void)[] = [];

/**
 * When the line was `scry(x)` without await, the REPL is about to print the promise and a prompt.
 * This holds both back. The function that it gives prints the answer in their place, and says
 * whether it did.
 */
export function standInForAwait(
  repl: REPLServer,
  promise: Promise<unknown>,
): (answer: Answer) => boolean {
  const server = repl as { -readonly [Name in keyof REPLServer]: REPLServer[Name] };
  const { writer, output } = repl;
  let wasResult = false;

  const restoreWriter = override(server, 'writer', (value: unknown) => {
    if (value !== promise) return writer.call(repl, value);
    wasResult = true;
    const restoreWrite = override(output, 'write', () => true);
    const restorePrompt = override(server, 'displayPrompt', () => {
      restoreWrite();
      restorePrompt();
    });
    return '';
  });
  // Node keeps its inspect options on the writer, and reads them for errors and previews.
  Object.assign(server.writer, writer);

  // The REPL prints a line's result before the event loop turns.
  if (restorers.unshift(restoreWriter) === 1) {
    setImmediate(() => restorers.splice(0).forEach((restore) => restore()));
  }

  return (answer) => {
    if (!wasResult) return false;
    if ('error' in answer) output.write(`${messageOf(answer.error)}\n`);
    else {
      const { value } = answer;
      if (!repl.underscoreAssigned) server.last = value;
      if (value !== undefined || !repl.ignoreUndefined)
        output.write(`${writer.call(repl, value)}\n`);
    }
    repl.displayPrompt();
    return true;
  };
}
