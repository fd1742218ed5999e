import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    setupFiles: [
      'test/support/seed.ts',
      'test/support/state-folder.ts',
      'test/values/source-bundle.ts',
    ],
    // Most tests wait for a pty or a server, so there are more workers than cores.
    maxWorkers: '150%',
    testTimeout: 60_000,
    hookTimeout: 180_000,
  },
});
