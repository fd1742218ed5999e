import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

// The build sets this in bundles, which are nearer to the package's root.
declare const PACKAGE_ROOT: string | undefined;
const root = typeof PACKAGE_ROOT === 'string' ? PACKAGE_ROOT : '../../../';

/** The absolute path of a file of this package, such as `dist/scanner.wasm`. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(root + path, import.meta.url));
}

/** `require` would resolve the path again each time, and some bundles are asked for at every key. */
const bundles = new Map<string, unknown>();

/** An error that a bundle keeps, as React does, would keep the objects on its stack alive. */
function requireWithoutStacks(file: string): unknown {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return createRequire(import.meta.url)(file);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

/**
 * Loads dist/NAME.cjs. `Exports` is the type of its source, whose `bundleName` ties the name to the
 * type. The build checks that name against the file's.
 */
export function loadBundle<Exports extends { bundleName: string } = never>(
  name: NoInfer<Exports['bundleName']>,
): Exports {
  if (!bundles.has(name)) bundles.set(name, requireWithoutStacks(packageFile(`dist/${name}.cjs`)));
  return bundles.get(name) as Exports;
}
