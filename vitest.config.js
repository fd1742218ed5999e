import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';
import { AGAIN_WITHOUT_PROC, UNIX_FILES } from './test/support/systems.js';

const SOURCE_FOLDER = fileURLToPath(new URL('src/', import.meta.url));

// Node reads these certificates at every start, and only npm needs them.
const REGISTRY_CERTIFICATES = process.env.NODE_EXTRA_CA_CERTS ?? '';
delete process.env.NODE_EXTRA_CA_CERTS;

const leftOut = process.platform === 'win32' ? UNIX_FILES : [];
if (leftOut.length > 0) console.log(`Skipped, as they need Unix:\n  ${leftOut.join('\n  ')}`);

// Loading and warming up the source takes seconds, so these files share their processes. One that
// needs a fresh process, as `vi.mock` does, is named NAME.isolated.test.ts.
const SHARING_FILES =
  'test/{core,lenses,query,sources/files,viewer}/**/!(*.isolated).test.{ts,tsx}';

// These mostly start other programs, which is quicker from a process that has loaded little.
const PROGRAM_FILES = 'test/{attach,docs,entry,package}/**/!(*.isolated).test.ts';

const SHARED = {
  name: 'shared',
  include: [SHARING_FILES],
  exclude: [...configDefaults.exclude, ...leftOut],
  isolate: false,
  setupFiles: ['test/support/shared-process.ts'],
};
const PROGRAMS = {
  name: 'programs',
  include: [PROGRAM_FILES],
  exclude: [...configDefaults.exclude, ...leftOut],
  isolate: false,
};
const ISOLATED = {
  name: 'isolated',
  include: ['test/**/*.test.{ts,tsx}'],
  exclude: [...configDefaults.exclude, ...leftOut, SHARING_FILES, PROGRAM_FILES],
};
const WITHOUT_PROC = {
  name: 'without-proc',
  include: Object.keys(AGAIN_WITHOUT_PROC),
  testNamePattern: new RegExp(Object.values(AGAIN_WITHOUT_PROC).flat().join('|')),
  env: { SCRY_TEST_WITHOUT_PROC: '1' },
};
const runs = [ISOLATED, PROGRAMS, SHARED, ...(process.platform === 'linux' ? [WITHOUT_PROC] : [])];

export default defineConfig({
  // Some test folders have a package.json of their own, which hides the root's `imports`.
  resolve: { alias: [{ find: /^#(?=.*\.js$)/, replacement: SOURCE_FOLDER }] },
  test: {
    projects: runs.map((test) => ({ extends: true, test })),
    env: { REGISTRY_CERTIFICATES },
    globalSetup: 'test/support/shared-cache.ts',
    setupFiles: [
      'test/support/seed.ts',
      'test/support/skip-by-system.ts',
      'test/support/state-folder.ts',
      'test/sources/values/source-bundle.ts',
    ],
    // Most tests wait for a pty or a server, so there are more workers than cores.
    maxWorkers: '150%',
    testTimeout: 60_000,
    hookTimeout: 180_000,
  },
});
