// npm run fuzz [-- --effort=100 --seed=7] [test files]: the property and endurance tests, for long.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  options: {
    effort: { type: 'string', default: '10' },
    seed: { type: 'string', default: String(randomInt(2 ** 31)) },
  },
  allowPositionals: true,
});

function seededTests() {
  return readdirSync('test', { recursive: true })
    .filter((file) => /\.test\.tsx?$/.test(file) && !file.includes('node_modules'))
    .map((file) => join('test', file))
    .filter((file) => /fast-check|support\/seed/.test(readFileSync(file, 'utf8')));
}

console.log(`To repeat this run: npm run fuzz -- --effort=${values.effort} --seed=${values.seed}`);
const files = positionals.length > 0 ? positionals : seededTests();
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=0', ...files],
  {
    stdio: 'inherit',
    env: {
      ...process.env,
      SCRY_FULL_TESTS: '1',
      SCRY_FUZZ_EFFORT: values.effort,
      SCRY_FUZZ_SEED: values.seed,
    },
  },
);
process.exitCode = status ?? 1;
