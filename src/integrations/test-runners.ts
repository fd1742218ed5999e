// This folder holds the workarounds for libraries that run in the same program as scry and affect
// its terminal. This file answers the questions that concern all test runners and fake timers.
import { isInVitest, isVitestWatching } from './vitest.js';

/** A test runner's reporter writes to the same screen as the viewer. */
export function isInTestRunner(): boolean {
  return isInVitest() || 'JEST_WORKER_ID' in process.env || 'NODE_TEST_CONTEXT' in process.env;
}

/** The name of the test runner that takes the terminal's keys, if there is one. */
export function runnerThatReadsKeys(): string | undefined {
  return isVitestWatching() ? "Vitest's watch mode" : undefined;
}

/** Streams make no progress while Sinon's fake timers have replaced `process.nextTick`. */
export function hasFakeNextTick(host: NodeJS.Process): boolean {
  return 'clock' in Reflect.get(host, 'nextTick');
}
