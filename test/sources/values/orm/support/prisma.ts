import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Generates the client of `prisma/NAME.prisma`, and gives its class. */
export function generateClient(name) {
  const command = require.resolve('prisma/build/index.js');
  execFileSync(process.execPath, [command, 'generate', `--schema=prisma/${name}.prisma`], {
    cwd: new URL('..', import.meta.url),
    // Generating never runs the schema engine, but downloads it unless a file is named as one.
    env: { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
    stdio: 'pipe',
  });
  return require(`../node_modules/.scry-prisma-${name}/index.js`).PrismaClient;
}
