import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { moduleLoader } from '#config/files.js';
import { InputError } from '#core/errors.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { describeThrown } from '#sources/values/index.js';

function resolveModule(name: string): string {
  try {
    const specifier = existsSync(name) ? resolve(name) : name;
    return createRequire(resolve('index.js')).resolve(specifier);
  } catch {
    throw new InputError(`${name}: no such file or package`);
  }
}

/** A module's exports. They are wrapped in an object, since one of them may be called `then`. */
export async function importModule(name: string): Promise<{ exports: object }> {
  const file = resolveModule(name);
  const { importNatively } = loadBundle<typeof import('./native-import.js')>('native-import');
  try {
    // JavaScript is left to Node, so that its source and closures are as written.
    const loading: Promise<unknown> = /\.[cm]?tsx?$/.test(file)
      ? moduleLoader(file).import(file)
      : importNatively(existsSync(file) ? pathToFileURL(file).href : file);
    return { exports: (await loading) as object };
  } catch (error) {
    throw new InputError(`${name}: ${describeThrown(error)}`);
  }
}
