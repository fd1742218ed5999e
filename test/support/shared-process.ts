// Runs before each test file that shares its process with others.
import { afterAll, vi } from 'vitest';
import { cleanUpAfterThisFile } from '../sources/files/support.js';
// With the import above, this has every file use the same bundles, whichever runs first.
import './viewer.js';

cleanUpAfterThisFile();
afterAll(() => {
  vi.restoreAllMocks().unstubAllEnvs().unstubAllGlobals().useRealTimers();
});
