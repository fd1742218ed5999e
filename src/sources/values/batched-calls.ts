// Many pure calls at once. Even in a batch, V8 checks each function that is entered against all the
// optimised code of the process, which takes about 0.1 ms. So a simple method (see
// simple-methods.ts) is called directly, once all that it reads is seen to be harmless.
import { orUndefined } from '#core/errors.js';
import { HarmlessReads } from './harmless-reads.js';
import { hasInspector } from './inspector/inspector.js';
import { runAllPure, type Call } from './inspector/pure-calls.js';
import type { Outcome } from './outcome.js';

/** The outcome of each call. `undefined` if one may have effects, or all take too long. */
export function runBatch(calls: readonly Call[]): Outcome[] | undefined {
  // Without the inspector a single call cannot be proved, so a batch must refuse too.
  if (!hasInspector()) return undefined;
  const reads = new HarmlessReads(calls);
  const direct = calls.map((call) => orUndefined(() => reads.run(call)));
  const rest = calls.filter((_call, index) => !direct[index]);
  if (rest.length === calls.length) reads.variables.giveUp();
  const proven = rest.length > 0 ? runAllPure(rest)?.values() : [].values();
  return proven && direct.map((outcome) => outcome ?? proven.next().value!);
}
