import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Jiti } from 'jiti';
import { InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { packageFile } from '#core/runtime/package-files.js';
import { foldersUpward, pathExists } from '#core/runtime/paths.js';
import { describeThrown } from '#sources/values/index.js';
import { makeCopiesPrivate, compileCache } from './compile-cache.js';
import { configFolder } from './folders.js';
import { programModules } from './module-copies.js';
import { escapeText } from '#core/text/escape.js';
import { otherOwnerOf } from './ownership.js';
import { failurePlace } from '#sources/values/failure-place.js';

const EXTENSIONS = ['ts', 'js', 'mjs', 'cjs', 'mts'];
const CACHE_NAME = 'typescript';

function configIn(folder: string): string | undefined {
  return EXTENSIONS.map((extension) => join(folder, `scry.config.${extension}`)).find(pathExists);
}

export function userConfigFile(): string | undefined {
  return configIn(configFolder());
}

/**
 * The nearest config from the current folder upward, unless that is the user's own. One that belongs
 * to someone else is skipped, with a line on stderr that ends in `remedy`.
 */
export function projectConfigFile(remedy: string): string | undefined {
  for (const folder of foldersUpward()) {
    const file = configIn(folder);
    if (file === undefined) continue;
    if (folder === configFolder()) return undefined;
    const owner = otherOwnerOf(file);
    if (owner === undefined) return file;
    const reason = `it or its folder belongs to another user, with id ${owner}`;
    process.stderr.write(`scry: skipped ${escapeText(file)}: ${reason} (${remedy})\n`);
  }
  return undefined;
}

/** Loads JavaScript and TypeScript, in which `scry` means this scry wherever it is installed. */
export function moduleLoader(file: string, virtualModules?: Record<string, unknown>): Jiti {
  return library('jiti').createJiti(resolve(file), {
    alias: { scry: packageFile('dist/index.cjs') },
    // The default cache is in the shared temporary folder, where others could plant code.
    fsCache: compileCache(CACHE_NAME),
    interopDefault: false,
    // A module that Node can load is then the program's own copy, so that `instanceof` holds.
    tryNative: true,
    virtualModules,
  });
}

/** The file's default export. It loads synchronously, as `scry.sync` needs. */
export function loadConfigFile(file: string): unknown {
  if (!existsSync(file)) throw new InputError('no such file');
  try {
    const filename = resolve(file);
    const source = readFileSync(file, 'utf8');
    const loader = moduleLoader(file, programModules(moduleLoader(file), filename, source));
    const loaded = loader.evalModule(source, { filename, forceTranspile: true });
    const exported = loaded as { default?: unknown } | undefined;
    return exported?.default ?? exported;
  } catch (error) {
    const isAwait = /await is only valid|top-level await/i.test(describeThrown(error));
    const cause = describeThrown(error).replace(/^Error: (?=ParseError)/, '');
    throw new InputError(
      isAwait ? 'a config cannot use top-level await' : cause + failurePlace(error),
    );
  } finally {
    makeCopiesPrivate(CACHE_NAME);
  }
}
