import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const SOURCE_FOLDER = fileURLToPath(new URL('src/', import.meta.url));

// Node reads these certificates at every start, and only npm needs them.
const REGISTRY_CERTIFICATES = process.env.NODE_EXTRA_CA_CERTS ?? '';
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  // Some test folders have a package.json of their own, which hides the root's `imports`.
  resolve: { alias: [{ find: /^#(?=.*\.js$)/, replacement: SOURCE_FOLDER }] },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    env: { REGISTRY_CERTIFICATES },
    globalSetup: 'test/support/shared-cache.ts',
    setupFiles: [
      'test/support/seed.ts',
      'test/support/state-folder.ts',
      'test/sources/values/source-bundle.ts',
    ],
    // Most tests wait for a pty or a server, so there are more workers than cores.
    maxWorkers: '150%',
    testTimeout: 60_000,
    hookTimeout: 180_000,
  },
});
