import { createContext, Script, type Context, type RunningScriptOptions } from 'node:vm';

let runner: { script: Script; context: Context } | undefined;

/**
 * Calls `work` so that V8 can stop it: after `timeout` milliseconds, or on SIGINT. Being stopped
 * throws an error with a `code`, and skips the `finally` blocks inside `work`.
 */
export function runLimited<Result>(work: () => Result, limits: RunningScriptOptions): Result {
  runner ??= { script: new Script('work()'), context: createContext({}) };
  const { script, context } = runner;
  context.work = work;
  try {
    // With displayErrors, Node would read and rewrite the stack of whatever `work` throws.
    return script.runInContext(context, { ...limits, displayErrors: false }) as Result;
  } finally {
    context.work = undefined;
  }
}
