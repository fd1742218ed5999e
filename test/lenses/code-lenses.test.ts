import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { highlightSource } from '#core/text/highlight-source.js';
import { createColors, DEFAULT_THEME } from '#core/text/theme.js';
import { functionLocation } from '#sources/values/inspector/function-location.js';
import { post, readInternals } from '#sources/values/inspector/inspector.js';
import { render } from './helpers.js';

const SOURCE = `interface Unused {
  field: number;
}

/** Someone with a name. */
export class User {
  constructor(public name: string) {}

  /**
   * Says hello.
   */
  greet(other: User): string {
    return 'hi ' + other.name;
  }
}

export class Admin extends User {
  greet(): never {
    throw new Error('busy', { cause: 42 });
  }
}
`;

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'scry lenses (')));
afterAll(() => rmSync(folder, { recursive: true }));
const require = createRequire(import.meta.url);
const original = join(folder, 'users.ts');
writeFileSync(original, SOURCE);

function load(name, code, map?) {
  const file = join(folder, name);
  if (map) writeFileSync(`${file}.map`, map);
  writeFileSync(file, code);
  return require(file);
}

const compilers = {
  'tsc, with a map file'() {
    const { transpileModule } = createRequire(new URL('../packages/', import.meta.url))(
      'typescript',
    );
    const compilerOptions = { sourceMap: true, module: 'commonjs', target: 'es2022' };
    const output = transpileModule(SOURCE, { compilerOptions, fileName: 'users.ts' });
    return load('users.js', output.outputText, output.sourceMapText);
  },
  'esbuild, on one line with an inline map'() {
    const options = { loader: 'ts', format: 'cjs', sourcemap: 'inline', sourcefile: 'users.ts' };
    return load('min.cjs', transformSync(SOURCE, { ...options, minifyWhitespace: true }).code);
  },
};

describe.each(Object.entries(compilers))('compiled by %s', (_name, compile) => {
  const { User, Admin } = compile();

  test('a function is located in its original file', () => {
    expect(functionLocation(User.prototype.greet)).toEqual({ file: original, line: 12, column: 3 });
    expect(functionLocation(User)).toMatchObject({ file: original, line: 6 });
  });

  test('Source shows the original with its doc comment', () => {
    expect(render('Source', User.prototype.greet)).toEqual([
      `${original}:12`,
      '',
      ' 9 │ /**',
      '10 │  * Says hello.',
      '11 │  */',
      '12 │ greet(other: User): string {',
      "13 │   return 'hi ' + other.name;",
      '14 │ }',
    ]);
    expect(render('Source', User).at(-1)).toBe('15 │ }');
  });

  test('Methods groups by class', () => {
    const headings = render('Methods', new Admin('a')).filter((line) => /^ {0,2}\w/.test(line));
    expect(headings).toEqual([
      'Admin',
      `  greet()  ${original}:18`,
      'User',
      `  greet(other)  ${original}:12 · overridden`,
    ]);
  });

  test('Lineage tells what each level adds and overrides', () => {
    expect(render('Lineage', new Admin('a'), { most: 10 })).toEqual([
      'Admin → User → Object → null',
      '',
      '(own)',
      '  adds       name',
      '',
      `Admin  ${original}:17`,
      '  overrides  User.greet',
      '',
      `User  ${original}:6`,
      '  adds       greet',
    ]);
  });

  test('Stack shows the lines around a frame, and the cause', () => {
    const prepare = Error.prepareStackTrace;
    // Without the test runner's own mapping, the stack points into the compiled file.
    Error.prepareStackTrace = undefined;
    let lines;
    try {
      new Admin('a').greet();
    } catch (error) {
      lines = render('Stack', error);
    } finally {
      Error.prepareStackTrace = prepare;
    }
    expect(lines.slice(0, 2)).toEqual(['Error: busy', `  at Admin.greet  ${original}:19:11`]);
    expect(lines[4]).toBe("    > 19 │     throw new Error('busy', { cause: 42 });");
    expect(lines.at(-1)).toBe('Caused by: 42');
  });
});

describe('functionLocation', () => {
  test('without a map, and in this test runner', () => {
    const fn = load('plain.cjs', '\r\n// Doubles.\r\nmodule.exports = (n) =>\r\n  n * 2;');
    expect(functionLocation(fn)).toEqual({ file: join(folder, 'plain.cjs'), line: 3, column: 18 });
    expect(render('Source', fn).slice(2)).toEqual([
      '2 │ // Doubles.',
      '3 │ module.exports = (n) =>',
      '4 │   n * 2',
    ]);
    const here = functionLocation(load);
    expect(here.file).toBe(fileURLToPath(import.meta.url));
    expect(render('Source', load)[2]).toBe(`${here.line} │ function load(name, code, map?) {`);
  });

  test("honours a script's offsets", () => {
    const options = { filename: '/virtual.js', lineOffset: 10, columnOffset: 4 };
    const fn = runInThisContext('(function f() {})', options);
    expect(functionLocation(fn)).toEqual({ file: '/virtual.js', line: 11, column: 6 });
  });

  test('knows no place for native, bound or evaluated code', () => {
    for (const fn of [Math.max, load.bind(null), new Function('')]) {
      expect(functionLocation(fn)).toBeUndefined();
    }
  });

  test('survives a broken map, and leaves the debugger off', () => {
    const fn = load(
      'broken.cjs',
      'module.exports = () => 1;\n//# sourceMappingURL=broken.cjs.map',
      '{',
    );
    expect(functionLocation(fn).file).toBe(join(folder, 'broken.cjs'));
    const { scriptId } = readInternals(fn).slots.get('[[FunctionLocation]]');
    // Only an enabled debugger answers this.
    expect(post('Debugger.getScriptSource', { scriptId })).toBeUndefined();
  });
});

test('Methods lists native methods, but not those of every object', () => {
  const text = render('Methods', new Set()).join('\n');
  expect(text).toMatch(/^Set\n.*has, add/);
  expect(text).not.toContain('hasOwnProperty');
});

test('Stack follows aggregated errors and stops at a cycle of causes', () => {
  const outer = new AggregateError([new TypeError('first')], 'outer');
  outer.cause = new Error('inner', { cause: outer });
  const titles = render('Stack', outer).filter((line) => /^\S/.test(line));
  expect(titles).toEqual([
    'AggregateError: outer',
    'Error 1 of 1: TypeError: first',
    'Caused by: Error: inner',
    'Caused by: AggregateError: outer (shown above)',
  ]);
});

test('Stack shows both errors of a SuppressedError', () => {
  const error = Object.defineProperties(new Error('both'), {
    error: { value: new TypeError('closing') },
    suppressed: { value: new RangeError('working') },
  });
  expect(render('Stack', error).filter((line) => /^\S/.test(line))).toEqual([
    'Error: both',
    'Thrown while disposing: TypeError: closing',
    'Suppressed: RangeError: working',
  ]);
});

describe('highlighting', () => {
  const colors = createColors(DEFAULT_THEME, 'full');

  test('colours each line by itself, and goes on after what is no JavaScript', () => {
    expect([...highlightSource(['/* a', 'b */ @x return 1'], colors)]).toEqual([
      colors.muted('/* a'),
      `${colors.muted('b */')} @x ${colors.keyword('return')} ${colors.number('1')}`,
    ]);
  });

  test('keeps any text as it is', () => {
    const unit = fc.constantFrom(...'`\'"/*\\@#${}\n a1.', '${', '/*', '*/', '//', 'if');
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 40, size: 'max' }), (source) => {
        const lines = source.split('\n');
        expect([...highlightSource(lines, colors)].map(stripVTControlCharacters)).toEqual(lines);
      }),
    );
  });
});
