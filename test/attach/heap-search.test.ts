import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { closureOf } from '#attach/debugger/closures.js';
import { exploreHeap } from '#attach/program/heap-variables.js';
import { LoadedModule } from '#attach/program/loaded-module.js';
import { evaluateIn, scry, startProgram } from './support.js';

test("instancesOf counts each object once, and none of scry's", async () => {
  const main = `class Session {} const Base = Session, Derived = class Session extends Base {};
    exports.Session = class e {};
    const kept = [new Session(), new Derived(), new exports.Session()];
    setInterval(() => kept, 1e6); console.log('ready');`;
  const program = await startProgram({ 'main.cjs': main });
  const ofScry = 'instancesOf(Object).filter((each) => "scriptIds" in each)';
  expect(await evaluateIn(program, `[instancesOf("Session").length, ${ofScry}.length]`)).toEqual([
    3, 0,
  ]);
});

test('a variable is found among more scopes than a module shows', async () => {
  const scopeOf = (name) => `(function () {
    const ${name} = '${name}!'; kept.push(() => ${name});
  })();`;
  const names = Array.from({ length: 200 }, (_, index) => `item${index}x`);
  const main = `const kept = []; ${names.map(scopeOf).join('\n')}
    setInterval(() => kept, 1e6); console.log('ready');`;
  const { pid } = await startProgram({ 'main.cjs': main });
  expect(await scry(['--attach', pid, '--eval', 'item3x + item100x + item197x'])).toMatchObject({
    stdout: '"item3x!item100x!item197x!"\n',
    stderr: expect.stringMatching(/^scry: searching the heap .* takes up to 1 s .*\n$/),
  });
});

test('a search stops at its budget, and says so', () => {
  const sample = (0, eval)('((hidden) => () => hidden)(7)');
  const module = Object.assign(new LoadedModule('/made-up.js'), { source: String(sample) });
  module.scriptIds.add(closureOf(sample).scriptId);
  expect([finish(exploreHeap([module], { budgetMs: 0.01 })), module.sample]).toEqual([
    false,
    undefined,
  ]);
  expect([finish(exploreHeap([module])), module.sample]).toEqual([true, sample]);
});
