// A package often ships two copies of itself, one for `import` and one for `require`, and a project
// may have it installed twice. `instanceof` holds only for the copy that the program uses.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Jiti } from 'jiti';
import { packageFile } from '#core/runtime/package-files.js';
import { pathExists, workingFolder } from '#core/runtime/paths.js';
import { loadedScriptFiles } from '#sources/values/inspector/scripts.js';
import { pathOf } from '#sources/values/inspector/source-maps.js';

type Exports = Record<PropertyKey, unknown>;
type Condition = 'import' | 'require';

/** A file from which the program's own imports resolve. `argv[1]` may be a tool, or scry. */
function programFile(): string | undefined {
  const [, entry] = process.argv;
  const file = entry && pathExists(entry) ? realpathSync(entry) : undefined;
  const isTool = file?.includes(`${sep}node_modules${sep}`) || file?.startsWith(packageFile('bin'));
  if (file && !isTool) return file;
  const folder = workingFolder();
  return folder && join(folder, 'index.js');
}

/** The exports as `import` gives them: a module with no default export is its own default. */
function asModule(loaded: unknown): Exports {
  const exports = Object(loaded) as Exports;
  if (exports.__esModule && 'default' in exports) return exports;
  return Object.setPrototypeOf({ ...exports, default: loaded }, exports) as Exports;
}

/** The packages that a config imports, each as the copy that the program has loaded. */
class ProgramModules {
  readonly #resolver: Jiti;
  readonly #configFile: string;
  readonly #require: NodeJS.Require;

  constructor(resolver: Jiti, configFile: string) {
    this.#resolver = resolver;
    this.#configFile = configFile;
    this.#require = createRequire(configFile);
  }

  /** Whether the program may have another copy than the one that the config would get. */
  hasOtherCopy(name: string): boolean {
    if (name === 'scry' || name.startsWith('.') || isAbsolute(name)) return false;
    const own = this.#resolve(name, this.#configFile, 'require');
    return this.#copies(name).some((file) => file !== own);
  }

  /** The copy is chosen on first use, as a config may load before the program does. */
  exportsOf(name: string): Exports {
    let chosen: Exports | undefined;
    const exports = () => (chosen ??= this.#load(name));
    return new Proxy(
      {},
      {
        get: (_, key) => key === '__esModule' || exports()[key],
        has: (_, key) => key in exports(),
        ownKeys: () => Object.keys(exports()),
        getOwnPropertyDescriptor: (_, key) => ({
          value: exports()[key],
          enumerable: true,
          configurable: true,
        }),
      },
    );
  }

  get #isModuleProgram(): boolean {
    return process.argv[1] !== undefined && this.#require.main === undefined;
  }

  #resolve(name: string, parent: string, condition: Condition): string | undefined {
    const options = {
      parentURL: pathToFileURL(parent),
      conditions: ['node', condition],
      try: true,
    };
    const url = this.#resolver.esmResolve(name, options);
    return url && pathOf(url);
  }

  /** The files that `name` can resolve to, the likeliest first. */
  #copies(name: string, parents = [programFile() ?? this.#configFile, this.#configFile]): string[] {
    const conditions: Condition[] = this.#isModuleProgram
      ? ['import', 'require']
      : ['require', 'import'];
    const files = parents.flatMap((parent) =>
      conditions.map((condition) => this.#resolve(name, parent, condition)),
    );
    return [...new Set(files)].filter((file) => file !== undefined);
  }

  /** Node lists the files that were required. Only V8 knows of those that were imported. */
  #loadedCopy(copies: readonly string[]): string | undefined {
    let scripts: ReadonlySet<string> | undefined;
    return copies.find(
      (file) => file in this.#require.cache || (scripts ??= loadedScriptFiles()).has(file),
    );
  }

  #load(name: string): Exports {
    const copies = this.#copies(name);
    const file =
      this.#loadedCopy(copies) ?? this.#copies(name, [this.#configFile])[0] ?? copies[0]!;
    try {
      return asModule(this.#require(file));
    } catch {
      // Before 20.19, and with top-level await, Node cannot require an ES module.
      return asModule(this.#resolver(this.#resolve(name, this.#configFile, 'require') ?? file));
    }
  }
}

/** `require` expects the CommonJS copy's shape, and a bare `import` is there for its effects. */
function isLoadedAtOnce(name: string, source: string): boolean {
  const loads = source.matchAll(/\b(?:require\s*\(|import)\s*['"]([^'"]+)['"]/g);
  return Array.from(loads, ([, loaded]) => loaded).includes(name);
}

/** For jiti's `virtualModules`: the packages of which the config must get the program's copy. */
export function programModules(resolver: Jiti, configFile: string, source: string): Exports {
  const modules = new ProgramModules(resolver, configFile);
  return new Proxy(
    {},
    {
      has: (_, name: string) => !isLoadedAtOnce(name, source) && modules.hasOtherCopy(name),
      get: (_, name: string) => modules.exportsOf(name),
    },
  );
}
