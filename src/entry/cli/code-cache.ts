// Compiling the bundles is half of the command's start, so V8's bytecode is kept between runs.
// Node has such a cache from version 22, but it would apply to the user's modules too.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { cacheFolder } from '#config/folders.js';
import { IS_NODE } from '#core/runtime/runtime.js';
import { orUndefined } from '#core/errors.js';

interface Loaded {
  readonly exports: unknown;
  /** Stores what has been compiled so far, unless it came from the cache. */
  readonly saveCache: () => void;
}

type ModuleFunction = (module: Module, require: NodeJS.Require, filename: string) => void;

/** V8 compares only the length of the source, so the cache starts with a stamp of the file. */
function stampOf(file: string): Buffer {
  const { ino, size, ctimeMs } = statSync(file);
  return Buffer.from(`${ino} ${size} ${ctimeMs}`.padEnd(64));
}

function readCache(cache: string, stamp: Buffer): Buffer | undefined {
  const owner = orUndefined(() => statSync(cache).uid);
  // Bytecode is code: under sudo, a file in the user's home must not run as root.
  if (process.getuid && owner !== process.getuid()) return undefined;
  const content = orUndefined(() => readFileSync(cache));
  const isCurrent = content?.subarray(0, stamp.length).equals(stamp);
  return isCurrent ? content?.subarray(stamp.length) : undefined;
}

function writeCache(cache: string, content: Buffer): void {
  const temporary = `${cache}.${process.pid}.tmp`;
  mkdirSync(dirname(cache), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(temporary, content, { mode: 0o600, flush: true });
    renameSync(temporary, cache);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Loads a CommonJS bundle as `require` would. It must be ASCII, and cannot use `import()`. */
export function loadWithCodeCache(file: string): Loaded {
  const require = createRequire(file);
  if (!IS_NODE || require.cache[file]) return { exports: require(file), saveCache() {} };

  const cache = join(
    cacheFolder(),
    `${basename(file, '.cjs')}-bytecode-${process.version}-${process.arch}`,
  );
  const stamp = stampOf(file);
  const cachedData = readCache(cache, stamp);
  const source = `(function (module, require, __filename) {${readFileSync(file, 'latin1')}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = (require.cache[file] = new Module(file));
  (script.runInThisContext() as ModuleFunction)(module, require, file);
  module.loaded = true;
  return {
    exports: module.exports,
    saveCache() {
      if (cachedData && !script.cachedDataRejected) return;
      // If this fails, the next start is only slower.
      orUndefined(() => writeCache(cache, Buffer.concat([stamp, script.createCachedData()])));
    },
  };
}
