// A *pure* call is one that V8 aborts just before it would have a side effect. Each request to V8
// takes about 0.2 ms, so many calls are best made at once.
import { types } from 'node:util';
import { finish, type Task } from '#core/task.js';
import { ownData } from '../reflect.js';
import type { Outcome } from '../outcome.js';
import { evaluate, fetchValue, INPUT, withInput } from './inspector.js';

const PURE_BUDGET_MS = 50;
const MAX_PURE_TRIES = 4;

/** The call has no wrapper function, since V8 is slow to check each function that is entered. */
const PURE_CALL = `${INPUT}.apply(${INPUT}.fn, ${INPUT}.receiver, ${INPUT}.parameters)`;

/** This process's CPU time, which unlike the clock does not depend on the machine's load. */
export function processorTimeMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export interface Call {
  readonly fn: (...parameters: never[]) => unknown;
  readonly receiver: unknown;
  readonly parameters: readonly unknown[];
}

function tryPure({ fn, receiver, parameters }: Call, timeout: number): Outcome | undefined {
  // The outcome is boxed because the inspector reads properties of any object that it returns.
  const expression = `try { ({ value: ${PURE_CALL} }) } catch (thrown) { ({ thrown }) }`;
  return withInput({ apply: Reflect.apply, fn, receiver, parameters }, () => {
    const box = evaluate(expression, { throwOnSideEffect: true, timeout });
    return box && (fetchValue(box) as Outcome | undefined);
  });
}

/**
 * `runPure` with a pause before each retry. V8's timeout uses the wall clock, so a quick call can
 * exceed it: once because of a garbage collection, or several times on a busy machine.
 */
export function* pureCallTask(call: Call): Task<Outcome | undefined> {
  for (let tries = 0; tries < MAX_PURE_TRIES; tries++) {
    const timeout = PURE_BUDGET_MS * Math.max(1, tries);
    const [started, spentBefore] = [performance.now(), processorTimeMs()];
    const outcome = tryPure(call, timeout);
    const hasTimedOut = !outcome && performance.now() - started >= timeout;
    const isSlowItself = tries > 0 && processorTimeMs() - spentBefore > PURE_BUDGET_MS / 2;
    if (!hasTimedOut || isSlowItself) return outcome;
    yield;
  }
  return undefined;
}

/**
 * Calls `fn`, aborting it before any side effect or after a short timeout. Returns `undefined` if
 * it was aborted, in which case nothing has changed.
 */
export function runPure(
  fn: Call['fn'],
  receiver?: unknown,
  parameters: readonly unknown[] = [],
): Outcome | undefined {
  return finish(pureCallTask({ fn, receiver, parameters }));
}

/** The value of a pure call that did not throw, or `undefined`. */
export function pureValue(fn: () => unknown): unknown {
  const outcome = runPure(fn);
  return outcome && 'value' in outcome ? outcome.value : undefined;
}

const BIND = Reflect.get(Function.prototype, 'bind');

const PURE_CALLS = `{
  const calls = ${INPUT};
  const outcomes = [];
  for (let index = 0; index < calls.length; index++) {
    try {
      outcomes[index] = { value: calls[index]() };
    } catch (thrown) {
      outcomes[index] = { thrown };
    }
  }
  ({ outcomes });
}`;

/** V8 checks a bound function's call once, and a call through `apply` twice. */
function bound({ fn, receiver, parameters }: Call): () => unknown {
  // Binding reads these two, which the program may have made getters.
  const isSafeToBind =
    !types.isProxy(fn) && ['name', 'length'].every((key) => ownData(fn, key) !== undefined);
  if (!isSafeToBind) return () => Reflect.apply(fn, receiver, parameters) as unknown;
  return Reflect.apply(BIND, fn, [receiver, ...parameters]) as () => unknown;
}

/** A batch that takes longer is given up, so that the program is not held up. */
export const BATCH_BUDGET_MS = 12;

/** Like `runPure` for each call. `undefined` if any of them is aborted, or all take too long. */
export function runAllPure(calls: readonly Call[]): Outcome[] | undefined {
  return withInput(calls.map(bound), () => {
    const box = evaluate(PURE_CALLS, { throwOnSideEffect: true, timeout: BATCH_BUDGET_MS });
    return box && (fetchValue(box) as { outcomes: Outcome[] } | undefined)?.outcomes;
  });
}
