import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packageFile } from '#core/runtime/package-files.js';

function underLimit(nodeFlags, ...args) {
  const command = [process.execPath, ...nodeFlags, packageFile('bin/scry.cjs'), ...args];
  const script = 'ulimit -v 2500000; exec "$@"';
  const input = '{"a":1}\n{"a":2}\n';
  return spawnSync('sh', ['-c', script, 'sh', ...command], { input, encoding: 'utf8' });
}

const isLinux = process.platform === 'linux';

test.runIf(isLinux)('a query works under a limit on the address space', () => {
  const { stdout, status } = underLimit([], '--where', '$.a > 1', '--lens', 'jsonl');
  expect([stdout, status]).toEqual(['{"a":2}\n', 0]);
  expect(underLimit([], '--nonsense').status).toBe(2);
});

test.runIf(isLinux)('where scry cannot start again with the right flag, it names the limit', () => {
  const { stderr, status } = underLimit(['--wasm-max-mem-pages=1024']);
  expect(stderr).toMatch(
    /^scry: stdin: the address-space limit of 2\.4 GiB \(ulimit -v\) is too low/,
  );
  expect(status).toBe(1);
});
