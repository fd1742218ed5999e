import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { OLDEST_AND_NEWEST } from '../support/runtimes.js';
import { BIN, folderWith, runNode } from '../support/terminal.js';
import { Child, evaluateIn, scry, startScry } from './support.js';

const SOURCES = {
  'node_modules/counter/index.js': `let cache = 'of the library';
export class Counter { next() { return (cache += '!').length; } }`,
  'src/visitors.ts': `export class Visitor {
  constructor(readonly name: string) {}
}
export const cache = new Map<string, Visitor>();
const leaked: Visitor[] = [];
let lookups = 0;
export function findVisitor(name: string): Visitor {
  lookups += 1;
  const known = cache.get(name) ?? new Visitor(name);
  cache.set(name, known);
  for (let n = 0; n < 20_000; n++) leaked.push(new Visitor(name + n));
  return known;
}`,
  'src/main.ts': `import { createServer } from 'node:http';
import { Counter } from 'counter';
import { cache as visitors, findVisitor } from './visitors';

const counter = new Counter();
function makeHandler(greeting: string) {
  process.on('exit', () => greeting);
  return function handle(request, response) {
    const name = request.url.slice(1);
    const visitor = findVisitor(name);
    response.end(visitor.name + visitors.size + counter.next());
  };
}
const server = createServer(makeHandler('hello'));
server.listen(0, '127.0.0.1', () => console.log('ready', server.address().port));`,
};

const QUICK_VISITORS = SOURCES['src/visitors.ts'].replace('20_000', '1');

function bundled(options = {}, files = SOURCES) {
  const cwd = folderWith(files);
  const entryPoints = [join(cwd, 'src/main.ts')];
  const usual = { bundle: true, minify: true, sourcemap: true, platform: 'node' } as const;
  buildSync({ entryPoints, outfile: join(cwd, 'out/app.js'), ...usual, ...options });
  return cwd;
}

async function serve(cwd, node = process.execPath, file = 'out/app.js') {
  const program = await new Child(node, ['--inspect-port=0', file], { cwd }).says('ready');
  await program.get('/ada');
  return program;
}

function editMap(cwd, edit) {
  const path = join(cwd, 'out/app.js.map');
  const map = JSON.parse(readFileSync(path, 'utf8'));
  edit(map);
  writeFileSync(path, JSON.stringify(map));
}

/** The first pass of a probe that requests lead to. */
async function firstPass(program, place, ...flags) {
  const args = ['--attach', program.pid, '--probe', place, '--limit', '1', '--print', ...flags];
  const probe = startScry(args, program.cwd);
  let hasEnded = false;
  void probe.ended.then(() => (hasEnded = true));
  for (let n = 0; !hasEnded; n++) await program.get(`/${['ada', 'bob'][n % 2]}`);
  return { ...(await probe.ended), pass: JSON.parse(probe.stdout) };
}

describe.each(OLDEST_AND_NEWEST)('a minified bundle in Node %s', (_version, node) => {
  test('lists its source files, with their variables and classes', async () => {
    const program = await serve(bundled(), node);
    const expression = `[Object.keys($.modules), Object.keys($.modules['src/visitors.ts']).sort(),
      Object.keys($.classes), [...cache.keys()], lookups, Object.keys($.compiled)]`;
    expect(await evaluateIn(program, expression)).toEqual([
      ['src/main.ts', 'src/visitors.ts'],
      ['Visitor', 'cache', 'findVisitor', 'leaked', 'lookups'],
      ['Visitor'],
      ['ada'],
      1,
      ['out/app.js'],
    ]);
    const flags = ['--eval', '[cache.get("ada"), findVisitor, counter]', '--lens', 'pretty'];
    const { stdout } = await scry(['--attach', program.pid, ...flags], program.cwd);
    expect(stdout).toMatch(/Visitor \{ name: "ada" \},\s+ƒ findVisitor\(name\),\s+Counter/);
    expect(await evaluateIn(program, 'instancesOf("Visitor").length')).toBe(20_001);
  });

  test('names the leak in its heap', async () => {
    const program = await serve(bundled(), node);
    await program.get('/bob');
    const expression =
      '[$.suspects[0].path, $.classes.map(({ name }) => name).includes("Visitor")]';
    const args = ['--attach', program.pid, '--heap', '--yes', '--eval', expression];
    expect(JSON.parse((await scry(args)).stdout)).toEqual(['visitors.ts › leaked', true]);
  });
});

test('a probe and its condition use source names', async () => {
  const program = await serve(bundled({}, { ...SOURCES, 'src/visitors.ts': QUICK_VISITORS }));
  const when = ['--when', 'name === "bob" && visitors.size === 2'];
  const { pass } = await firstPass(program, 'src/main.ts:11', ...when);
  expect(Object.keys(pass)).toEqual(['request', 'response', 'name', 'visitor', 'greeting', 'this']);
  expect(pass.visitor).toEqual({ name: 'bob' });
  const outer = ['--when', 'greeting + name === "hellobob"', '--eval', '[greeting, name]'];
  expect((await firstPass(program, 'main.ts:11', ...outer)).pass).toEqual(['hello', 'bob']);
});

test('an outer variable keeps its value where a minifier has given an inner one its name', async () => {
  const source = `let limit = 5, show = () => limit;
function run(count) {
  debugger;
  return count;
}
run(1), run(9);`;
  // Both names become `e` and spaces, so that every position maps to itself.
  const { outputText, sourceMapText } = ts.transpileModule(source, {
    fileName: 'main.ts',
    compilerOptions: { sourceMap: true, target: ts.ScriptTarget.ES2022 },
  });
  const cwd = folderWith({
    'main.ts': source,
    'main.js': outputText.replace(/limit|count/g, 'e    '),
    'main.js.map': sourceMapText,
  });
  const run = async (...flags) => (await scry(['--run', 'main.js', ...flags], cwd)).stdout;
  expect(await run('--eval', 'limit * 10 + count')).toBe('51\n59\n');
  // The two `debugger` statements print too.
  const probe = ['--probe', 'main.ts:4', '--when', 'count > limit', '--eval', 'count'];
  expect(await run(...probe)).toBe('1\n9\n9\n');
});

test.each([
  ['webpack', 'webpack://app/./'],
  ['Turbopack', 'turbopack:///[project]/'],
])("%s's names match a path from the project's root", async (_name, prefix) => {
  const cwd = bundled({}, { ...SOURCES, 'src/visitors.ts': QUICK_VISITORS });
  editMap(cwd, (map) => (map.sources = map.sources.map((each) => prefix + each.slice(3))));
  const program = await serve(cwd);
  expect(await evaluateIn(program, 'Object.keys($.modules)')).toEqual([
    'src/main.ts',
    'src/visitors.ts',
  ]);
  const { pass } = await firstPass(program, 'src/visitors.ts:10', '--eval', 'known.name === name');
  expect(pass).toBe(true);
});

test("a name that the minifier has removed does not give another file's variable", async () => {
  const cwd = bundled(
    {},
    {
      'src/other.ts': 'let limit = 1000; export const raise = () => ++limit;',
      'src/main.ts': `import { raise } from './other';
      function check(n: number) {
        const limit = 17;
        debugger;
        return n < limit + raise();
      }
      check(process.argv.length), check(1);`,
    },
  );
  const { stdout, stderr } = await scry(['--run', 'out/app.js', '--eval', 'limit'], cwd);
  expect([stdout, stderr]).toEqual([
    '',
    expect.stringContaining('limit is not in the compiled code'),
  ]);
});

test('a line that starts with a function, or ends one, has the names of the running one', async () => {
  const cwd = bundled(
    {},
    {
      'src/main.ts': `function run(userId: number, secret: string) {
        const double = (count: number) =>
          count * 2;
        return [double(userId), double(1), secret];
      }
      console.error(run(42, 'x'), run.length);`,
    },
  );
  const pass = async (line, ...flags) => {
    const args = ['--run', 'out/app.js', '--probe', `main.ts:${line}`, '--limit', '1', ...flags];
    return JSON.parse((await scry([...args, '--print'], cwd)).stdout);
  };
  expect(await pass(2, '--when', 'userId === 42')).toMatchObject({ userId: 42, secret: 'x' });
  expect(await pass(3)).toEqual({ count: 42 });
});

test('an inlined local does not give the outer variable of its name', async () => {
  const cwd = bundled(
    {},
    {
      'src/main.ts': `let rate = process.argv.length;
      function run(count: number) {
        const rate = 8;
        debugger;
        return count * rate;
      }
      console.error(run(1), run(2), () => rate++);`,
    },
  );
  const { stdout, stderr } = await scry(['--run', 'out/app.js', '--eval', 'rate'], cwd);
  expect([stdout, stderr]).toEqual([
    '',
    expect.stringContaining('rate is not in the compiled code'),
  ]);
});

test('a name that two files have comes with a warning', async () => {
  const other = 'const lookups = [Date.now()]; export const peek = () => lookups;';
  const main = `import { peek } from './other'; process.on('exit', peek);${SOURCES['src/main.ts']}`;
  const program = await serve(
    bundled({}, { ...SOURCES, 'src/other.ts': other, 'src/main.ts': main }),
  );
  const { stderr } = await scry(['--attach', program.pid, '--eval', 'lookups']);
  expect(stderr).toBe(
    'scry: lookups is that of src/other.ts; there is also $.modules["src/visitors.ts"].lookups\n',
  );
});

test('wrong names in a map lose to the text of the source', async () => {
  const cwd = bundled();
  editMap(cwd, (map) => map.names.reverse());
  expect(await evaluateIn(await serve(cwd), '[cache.size, lookups]')).toEqual([1, 1]);
});

test("without the source's text, the map's names are used", async () => {
  const cwd = bundled({ sourcesContent: false });
  rmSync(join(cwd, 'src'), { recursive: true });
  expect(await evaluateIn(await serve(cwd), '[cache.size, lookups]')).toEqual([1, 1]);
});

test.each([
  [false, 'out/app.js is minified, and has no source map'],
  [true, 'out/app.js is minified, and its source map is missing or damaged'],
])('without a map it says so', async (sourcemap, message) => {
  const cwd = bundled({ sourcemap });
  rmSync(join(cwd, 'out/app.js.map'), { force: true });
  const program = await serve(cwd);
  const { stderr } = await scry(['--attach', program.pid, '--eval', 'lookups'], cwd);
  expect(stderr).toContain(message);
  await startScry(['--attach', program.pid, '--probe', 'src/main.ts:11', '--print'], cwd).says(
    `not loaded yet; ${message}`,
  );
});

test('a heap does not use the map of a script that has been built again', async () => {
  const cwd = bundled();
  const program = await serve(cwd);
  const path = join(cwd, 'out/app.js');
  writeFileSync(path, readFileSync(path, 'utf8').replace('"ready"', `"${'ready'.repeat(20)}"`));
  const args = ['--attach', program.pid, '--heap', '--yes', '--eval', '$.suspects[0].path'];
  const { stdout, stderr } = await scry(args);
  expect(stderr).toContain('app.js has changed, so its source map is not used');
  expect(stdout).toMatch(/^"app\.js › \w{1,2}"/);
});

test('at a pause the frames and variables have source names, and can be assigned', async () => {
  const cwd = bundled(
    {},
    {
      'src/prices.ts': 'export let vat = Number(process.argv[2] ?? 0.5); export const other = [];',
      'src/main.ts': `import { vat } from './prices';
        function grossPrice(net: number) {
          let gross = net * (1 + vat);
          debugger;
          return [gross, net];
        }
        console.log(grossPrice(10), grossPrice.length);`,
    },
  );
  const session = runNode([BIN, '--run', 'out/app.js'], { cwd });
  const screen = await session.see(/grossPrice\n[^]*net: 10\n +gross: 15[^]*vat: 0\.5/);
  expect(screen).not.toContain('other');
  await session.press('cgross = net + 1\r', /^ +gross: 11$/m);
  await session.leave('q', '[ 11, 10 ]');
});

test("an import that tsc has compiled to a member has its own name, and the compiler's", async () => {
  const files = {
    'db.ts': 'export const rows = [1, 2];\nexport function first() {\n  return rows[0];\n}',
    'main.ts': `import { rows } from './db';\nimport * as all from './db';
      function count() { debugger; return rows.length + all.rows.length; }\ncount(); all.first();`,
  };
  const compilerOptions = { module: ts.ModuleKind.CommonJS, inlineSourceMap: true };
  const compiled = Object.entries(files).map(([fileName, text]) => [
    fileName.replace('.ts', '.js'),
    ts.transpileModule(text, { fileName, compilerOptions }).outputText,
  ]);
  const cwd = folderWith({ ...files, ...Object.fromEntries(compiled) });
  const { stdout } = await scry(['--run', 'main.js', '--eval', '[rows, db_1.rows, all.rows]'], cwd);
  expect(JSON.parse(stdout)).toEqual(Array(3).fill([1, 2]));
  const inOwnFile = ['--probe', 'db.ts:3', '--eval', 'rows.length'];
  expect((await scry(['--run', 'main.js', ...inOwnFile], cwd)).stdout).toBe('2\n2\n');
});
