import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { completeExpression } from '#viewer/completion/index.js';
import { peek } from '#viewer/completion/peek.js';
import { settle } from '#core/task.js';
import { compileTask, VariableScope } from '#sources/values/expressions/expression.js';
import { BIN, cleanEnv, folderWith } from '../support/terminal.js';

const evaluate = async (source, subject?, scope?) =>
  (await settle(compileTask(source, scope)(subject))).result;

async function* numbers(log = []) {
  try {
    yield* [1, 2, 3];
  } finally {
    log.push('closed');
  }
}

describe('for await', () => {
  test.each([
    ['let sum = 0; for await (const n of $) sum += n; sum', 6],
    ['let n; for await (n of $); n', 3],
    ['let a; for await ({ a = 7 } of [{}]); a', 7],
    [
      'const all = []; for await (const [a] of [Promise.resolve([4]), [5]]) all.push(a); all',
      [4, 5],
    ],
    ['const all = []; for await (const n of $) all.push(() => n); all.map((f) => f())', [1, 2, 3]],
    [
      'let s = ""; out: for await (const a of $) for await (const b of "xy") { s += a + b; continue out }; s',
      '1x2x3x',
    ],
    ['await (async () => { let s = 0; for await (const n of $) s += await n; return s })()', 6],
    ['`${await 1}${(await (0, 2))}`', '12'],
  ])('%s', async (source, expected) => {
    expect(await evaluate(source, numbers())).toEqual(expected);
  });

  test('leaving the loop closes the iterator', async () => {
    const log = [];
    await evaluate('for await (const n of $) break', numbers(log));
    const throwing = evaluate('for await (const n of $) throw new Error("out")', numbers(log));
    await expect(throwing).rejects.toThrow('out');
    expect(log).toEqual(['closed', 'closed']);
  });

  test('names what is wrong with a value that cannot be iterated', async () => {
    await expect(evaluate('for await (const n of 5);')).rejects.toThrow('iterable');
  });
});

test('import() finds built-ins, files and packages from the current folder', () => {
  const cwd = folderWith({
    'near.mjs': 'export default 1',
    'node_modules/only-esm/package.json': '{ "type": "module", "exports": { "import": "./x.js" } }',
    'node_modules/only-esm/x.js': 'export default 2',
  });
  const source = `const all = await Promise.all(['./near.mjs', 'only-esm'].map((name) => import(name)));
    (await import('node:path')).join(...all.map((each) => String(each.default)))`;
  const options = { cwd, env: cleanEnv(cwd), stdio: ['ignore', 'pipe', 'pipe'], encoding: 'utf8' };
  const { stdout, stderr } = spawnSync(process.execPath, [BIN, '--eval', source], options);
  expect({ stdout, stderr }).toEqual({ stdout: '"1/2"\n', stderr: '' });
});

test('private fields can be read, and not assigned', async () => {
  const account = new Function(
    'return new (class { #cents = [5]; #get() { return this.#cents } })',
  )();
  expect(await evaluate('$.#cents[0] + $.#get()[0]', account)).toBe(10);
  expect(await evaluate('new (class { #own = 1; n = ++this.#own })().n')).toBe(2);
  await expect(evaluate('$.#cents = 1', account)).rejects.toThrow('not assigned');
  await expect(evaluate('$.#other', account)).rejects.toThrow('no private field #other');
});

test('variables can be read, assigned, previewed and completed', async () => {
  const values = { total: 3, order: { lines: [] } };
  const scope = new VariableScope({
    names: Object.keys(values),
    self: { owner: 'ada' },
    get: (name) => values[name],
    set: (name, value) => (values[name] = value),
  });
  expect(await evaluate('total += $; [total, this.owner]', 4, scope)).toEqual([7, 'ada']);
  expect(peek('total * 2', undefined, scope).value()).toBe(14);
  expect(peek('total = 0', undefined, scope)).toBeUndefined();
  expect(values.total).toBe(7);
  const complete = (line) => completeExpression(line, { scope, rules: [] }).candidates;
  expect(complete('tot')).toContain('total');
  expect(complete('order.li')).toContain('lines');
  expect(complete('this.ow')).toContain('owner');
});
