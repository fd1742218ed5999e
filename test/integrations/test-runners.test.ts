import { afterEach, expect, test, vi } from 'vitest';
import {
  hasFakeNextTick,
  isInTestRunner,
  runnerThatReadsKeys,
} from '#integrations/test-runners.js';

const VARIABLES = ['VITEST', 'JEST_WORKER_ID', 'NODE_TEST_CONTEXT'];

afterEach(() => void vi.unstubAllEnvs());

test.each(VARIABLES)('%s alone marks a test runner', (name) => {
  for (const each of VARIABLES) vi.stubEnv(each, undefined);
  expect(isInTestRunner()).toBe(false);
  vi.stubEnv(name, '1');
  expect(isInTestRunner()).toBe(true);
});

test('Vitest reads the keys only in watch mode', () => {
  vi.stubEnv('VITEST_MODE', 'RUN');
  expect(runnerThatReadsKeys()).toBeUndefined();
  vi.stubEnv('VITEST_MODE', 'WATCH');
  expect(runnerThatReadsKeys()).toBe("Vitest's watch mode");
});

test('a fake nextTick is detected', () => {
  expect(hasFakeNextTick(process)).toBe(false);
  expect(hasFakeNextTick({ nextTick: Object.assign(() => {}, { clock: {} }) })).toBe(true);
});
