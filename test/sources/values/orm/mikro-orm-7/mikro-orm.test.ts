// MikroORM 7 needs Node 22. On an older Node, this file has Node 22 run it.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { NODES } from '../../../../support/runtimes.js';
import { ROOT } from '../../../../support/terminal.js';
import { lacksPostgres } from '../support/postgres.js';

const isNewEnough = Number.parseInt(process.versions.node) >= 22;
const node22 = new Map(NODES).get('v22');

describe.skipIf(lacksPostgres)('MikroORM 7 on PostgreSQL', async () => {
  if (isNewEnough) {
    const { testMikroOrm } = await import('../support/mikro-orm-suite.js');
    testMikroOrm(await import('@mikro-orm/postgresql'), { isVersion7: true });
    return;
  }
  test.runIf(node22)('passes on Node 22', { timeout: 180_000 }, async () => {
    const vitest = ['node_modules/vitest/vitest.mjs', 'run', fileURLToPath(import.meta.url)];
    const { stdout } = await promisify(execFile)(node22, [...vitest, '--reporter=json'], {
      cwd: ROOT,
    }).catch((failure) => failure);
    const results = JSON.parse(stdout).testResults[0].assertionResults;
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
    expect(results.length).toBeGreaterThan(0);
  });
});
