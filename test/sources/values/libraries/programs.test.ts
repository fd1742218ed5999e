// What takes a real process: a config beside a program, and the engine's own Temporal.
import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NEWEST_NODE } from '../../../support/runtimes.js';
import { BIN, cleanEnv, projectWith, ROOT, Session } from '../../../support/terminal.js';

const DECIMAL = join(ROOT, 'test/sources/values/libraries/node_modules/decimal.js');

const CONFIG = `import Decimal, { Decimal as Named } from 'decimal.js';
const when = (value: object) => value instanceof Decimal && value instanceof Named;
export default { openers: [{ when, preview: () => 'recognised', data: () => 'recognised' }] };`;

const IMPORT = "import Decimal from 'decimal.js';";
const REQUIRE = "const Decimal = require('decimal.js');";
const SHOW = 'scry.sync({ price: new Decimal(1) });';

function project(files) {
  const cwd = projectWith({ 'scry.config.ts': CONFIG, ...files });
  symlinkSync(DECIMAL, join(cwd, 'node_modules/decimal.js'));
  return cwd;
}

function print(node, args, cwd) {
  const options = { cwd, env: cleanEnv(cwd), encoding: 'utf8' };
  const { stdout, stderr } = spawnSync(node, [BIN, ...args], options);
  return stderr + stdout;
}

async function expectRecognised(file, cwd) {
  const session = new Session(process.execPath, [file], { cwd });
  await session.see('price: ');
  expect(session.text).toContain('price: Decimal recognised');
}

describe("a config gets the program's copy of a package", () => {
  test.each([
    ['app.mjs', `${IMPORT} import { scry } from 'scry'; ${SHOW}`],
    ['app.cjs', `${REQUIRE} const { scry } = require('scry'); ${SHOW}`],
    [
      'late.cjs',
      `const { scry } = require('scry'); import('decimal.js').then(({ Decimal }) => { ${SHOW} });`,
    ],
  ])('in %s', (file, code) => expectRecognised(file, project({ [file]: code })));

  test('that is installed beside the program too', async () => {
    const cwd = project({ 'api/app.mjs': `${IMPORT} import { scry } from 'scry'; ${SHOW}` });
    cpSync(DECIMAL, join(cwd, 'api/node_modules/decimal.js'), { recursive: true });
    await expectRecognised('api/app.mjs', cwd);
  });

  test('when the program loads after the config', () => {
    const cwd = project({ 'app.mjs': `${IMPORT} export const price = new Decimal(1);` });
    const args = ['--config', 'scry.config.ts', '--module', 'app.mjs', '--at', 'price'];
    expect(print(process.execPath, args, cwd)).toBe('"recognised"\n');
  });

  test('and `require` in a config gives what it always does', () => {
    const cwd = project({
      'c.cjs': `${REQUIRE} module.exports = { indent: new Decimal(2).toNumber() };`,
      'a.json': '1',
    });
    expect(print(process.execPath, ['--config', 'c.cjs', 'a.json'], cwd)).toBe('1\n');
  });
});

test.each([NEWEST_NODE].filter(([version]) => version === 'v26'))(
  'Temporal on Node %s',
  (_, node) => {
    const cwd = projectWith({
      'dates.mjs': `export const all = [Temporal.PlainDate.from('2024-01-15'), Temporal.Duration.from({ hours: 2 })];`,
    });
    const json = print(node, ['--module', 'dates.mjs', '--at', 'all'], cwd);
    expect(JSON.parse(json)).toEqual(['2024-01-15', 'PT2H']);
  },
);
