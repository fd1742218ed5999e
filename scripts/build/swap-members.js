// Checks that a replacement for a module has the members that Ink uses. esbuild checks named
// imports, but not the members of a default export, such as `chalk.dim` or `output.clip()`.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'acorn';

function defaultExportOf(file) {
  const options = { ecmaVersion: 'latest', sourceType: 'module' };
  const { body } = parse(readFileSync(file, 'utf8'), options);
  return body.find(({ type }) => type === 'ExportDefaultDeclaration')?.declaration;
}

function methodsOf(declaration) {
  if (declaration?.type !== 'ClassDeclaration') return [];
  return declaration.body.body.filter(({ kind }) => kind === 'method').map(({ key }) => key.name);
}

/** The `x` of each `name.x` in `importer`, and every method if the module is a class of Ink's. */
function requiredMembers(importer, specifier) {
  const source = readFileSync(importer, 'utf8');
  const name = new RegExp(`^import (\\w+).* from '${specifier}'`, 'm').exec(source)?.[1];
  if (!name) return [];
  const uses = source.matchAll(new RegExp(`(?<![\\w./-])${name}\\??\\.(\\w+)`, 'g'));
  const isLocal = specifier.startsWith('.');
  const methods = isLocal ? methodsOf(defaultExportOf(join(dirname(importer), specifier))) : [];
  return [...new Set([...Array.from(uses, ([, member]) => member), ...methods])];
}

/** The members that `importer` needs from `specifier` and that the file `replacement` lacks. */
export function missingMembers(importer, specifier, replacement) {
  const exported = defaultExportOf(replacement);
  // yoga.js exports the result of a call: the real library, loaded in another way.
  if (exported?.type === 'CallExpression') return [];
  const provided = exported?.properties?.map(({ key }) => key.name) ?? methodsOf(exported);
  return requiredMembers(importer, specifier).filter((member) => !provided.includes(member));
}
