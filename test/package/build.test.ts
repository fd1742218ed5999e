// Mistakes that must fail the build or the type check, and not a user's run.
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { bundle } from '../../scripts/build/bundles.js';
import { inkSwaps } from '../../scripts/build/ink-swaps.js';
import { folderWith, ROOT } from '../support/terminal.js';

const DRY_RUN = { write: false, logLevel: 'silent' };

function fileWith(name, text) {
  return join(folderWith({ [name]: text }), name);
}

describe('a swap in Ink', () => {
  test.each([
    ['chalk', 'export default { bold() {} };', 'The swap for chalk lacks "dim"'],
    ['node:process', 'export default () => {};', 'The swap for node:process lacks "env"'],
    ['./output.js', 'export default class Output { write() {} get() {} clip() {} }', '"unclip"'],
    ['es-toolkit/compat', 'export const debounce = 1;', 'for import "throttle"'],
    ['left-pad', 'export default 1;', 'Ink no longer imports left-pad'],
  ])('for %s fails the build if it does not fit', async (module, source, message) => {
    const plugins = [inkSwaps({ tuned: true, overrides: { [module]: fileWith('a.js', source) } })];
    const entry = { contents: "export { render, Box, Text } from 'ink';", resolveDir: ROOT };
    const { errors } = await bundle(entry, 'ink.cjs', { ...DRY_RUN, plugins }).catch((e) => e);
    expect(errors.map(({ text }) => text)).toContainEqual(expect.stringContaining(message));
  });
});

describe("a bundle's name", () => {
  const BUNDLE = "export const answer = 42;\nexport declare const bundleName: 'maths';";

  test('must be the name of its file', async () => {
    const entry = fileWith('maths-bundle.ts', BUNDLE);
    expect((await bundle(entry, 'dist/maths.cjs', DRY_RUN)).errors).toEqual([]);
    expect(() => bundle(entry, 'dist/sums.cjs', DRY_RUN)).toThrow("its bundleName is 'maths'");
  });

  test('and its type must agree in a call of loadBundle', () => {
    const right = "loadBundle<typeof Maths>('maths').answer;";
    const wrong = [
      "loadBundle<typeof Maths>('math');",
      "loadBundle<typeof Maths>('maths').question;",
      "loadBundle<{ answer: number }>('maths');",
      "loadBundle('maths');",
    ];
    const lines = [
      `import { loadBundle } from ${JSON.stringify(join(ROOT, 'src/core/runtime/package-files.js'))};`,
      "import type * as Maths from './maths-bundle.js';",
      right,
      ...wrong,
    ];
    const folder = folderWith({ 'maths-bundle.ts': BUNDLE, 'use.ts': lines.join('\n') });
    const options = { strict: true, types: [], lib: ['lib.es5.d.ts'] };
    const program = ts.createProgram([join(folder, 'use.ts')], options);
    const file = program.getSourceFile(join(folder, 'use.ts'));
    const refused = program
      .getSemanticDiagnostics(file)
      .map(({ start }) => lines[file.getLineAndCharacterOfPosition(start).line]);
    expect(refused).toEqual(wrong);
  });
});
