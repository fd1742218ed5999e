// Whose code a file is: the program's, a library's, a bundler's or scry's.
import { packageFile } from '#core/runtime/package-files.js';

const BUNDLER_RUNTIME =
  /[\\/](?:\[turbopack\]|\[externals\]|webpack-runtime\.js|external (?:node-)?(?:commonjs|module)|webpack[\\/](?:bootstrap|runtime|universalM))/;

/** Vite compiles the project's own config into `node_modules/.vite-temp`. */
export function isLibraryFile(file: string): boolean {
  return /[\\/]node_modules[\\/](?!\.vite-temp[\\/])/.test(file);
}

/** `…/node_modules/@scope/name/`, for a file in a package. */
export function packageFolder(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+[\\/]/.exec(file)?.[0];
}

/** The code that a bundler adds to load its modules, and its stubs for external ones. */
export function isBundlerRuntime(file: string): boolean {
  return BUNDLER_RUNTIME.test(file);
}

/** Whether it is the program's own. `home` is a package that counts as that. */
export function isOwnFile(file: string, home: string | undefined): boolean {
  if (isBundlerRuntime(file)) return false;
  return !isLibraryFile(file) || (home !== undefined && packageFolder(file) === home);
}

export function isScryFile(file: string): boolean {
  return file.startsWith(packageFile('dist/'));
}

/** scry loads acorn into a program that it attaches to, so acorn's memory is not counted as a leak. */
export function isAcornFile(file: string): boolean {
  return /[\\/]node_modules[\\/]acorn[\\/]dist[\\/]acorn\.js$/.test(file);
}
