import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { BIN, cleanEnv, folderWith } from '../support/terminal.js';

function stderrWith(config) {
  const cwd = folderWith({ 'scry.config.ts': config, 'a.json': '{}' });
  const options = { cwd, env: cleanEnv(cwd), encoding: 'utf8' } as const;
  return spawnSync(
    process.execPath,
    [BIN, 'a.json', '--lens=mine', '--config=scry.config.ts'],
    options,
  ).stderr;
}

test('a lens that throws is reported with its line in the config', () => {
  const config = `interface Order {
      items: string[];
    }
    export default { lenses: [{ name: 'Mine', render(order: Order) {
      return order.items.map(String);
    } }] };`;
  expect(stderrWith(config)).toMatch(/lens failed: TypeError: .* \(scry\.config\.ts:5\)\n/);
});

test('so is a config that throws as it loads', () => {
  expect(stderrWith('const a = 1;\nexport default lenss;')).toContain('(scry.config.ts:2)\n');
});

test('a stack that the message quotes is not taken for the place', () => {
  const config = `\nthrow new Error('failed:\\n    at run (/other.js:9:1)');`;
  expect(stderrWith(config)).toContain('(scry.config.ts:2)\n');
});

test('an error from inside a library or Node is placed at the call in the config', () => {
  const config = `\nrequire('node:path').join(1);`;
  expect(stderrWith(config)).toContain('(scry.config.ts:2)\n');
});
