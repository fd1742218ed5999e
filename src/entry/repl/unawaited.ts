import type { REPLServer } from 'node:repl';
import type { Answer } from '#viewer/session/calls.js';
import { messageOf } from '#core/errors.js';
import { patch } from '#core/runtime/patch.js';

/** Latest first: one line can call scry several times. */
const restorers: (() => void)[] = [];

/**
 * When the line was `scry(x)` without await, the REPL is about to print the promise and a prompt.
 * This suppresses both. The returned function prints the answer in their place, and returns
 * whether it did.
 */
export function deferReplResult(
  repl: REPLServer,
  promise: Promise<unknown>,
): (answer: Answer) => boolean {
  const { writer, output } = repl;
  const write = output.write.bind(output) as (...call: unknown[]) => boolean;
  const displayPrompt = repl.displayPrompt.bind(repl);
  let wasResult = false;
  let isMuted = false;

  function watchingWriter(value: unknown): string {
    if (value !== promise) return writer.call(repl, value);
    wasResult = isMuted = true;
    return '';
  }
  // The REPL prints a line's result before the event loop turns.
  if (restorers.length === 0) {
    setImmediate(() => restorers.splice(0).forEach((restore) => restore()));
  }
  restorers.unshift(
    // Node keeps its inspect options on the writer, and reads them for errors and previews.
    patch(repl, 'writer', Object.assign(watchingWriter, writer)),
    patch(output, 'write', (...call: unknown[]) => isMuted || write(...call)),
    patch(repl, 'displayPrompt', (preserveCursor?: boolean) => {
      if (!isMuted) displayPrompt(preserveCursor);
      isMuted = false;
    }),
  );

  return (answer) => {
    if (!wasResult) return false;
    if ('error' in answer) output.write(`${messageOf(answer.error)}\n`);
    else {
      const { value } = answer;
      if (!repl.underscoreAssigned) Object.assign(repl, { last: value });
      if (value !== undefined || !repl.ignoreUndefined) {
        output.write(`${writer.call(repl, value)}\n`);
      }
    }
    repl.displayPrompt();
    return true;
  };
}
