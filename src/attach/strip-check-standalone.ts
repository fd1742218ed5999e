// Finds out whether Node can run a TypeScript program by stripping its types. It loads and links
// the program's modules, and runs none of them. If Node cannot, it prints the reason to stdout.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '#core/errors.js';

type Load = (url: string, context: object) => { format?: string | null };

/** Node 20 has neither. */
const modern = Module as unknown as {
  registerHooks(hooks: { load(url: string, context: object, next: Load): unknown }): void;
  stripTypeScriptTypes(code: string): string;
};

const LINKED = 'linked';
const MODULE_SYNTAX = /^\s*(?:import|export)\b(?!\s*\()/m;
const COMMONJS_NAME = /(?<![.\w$])(require(?=[(.])|module(?=\.exports)|__dirname|__filename)\b/g;
/** A call that loads a module at run time. The specifier is absent if it is computed. */
const LATE_LOAD = /(?<![.\w$])(import|require)\(\s*(?:(['"])(.*?)\2\s*[,)])?/g;

/** Grows as modules are found that the program loads at run time. */
const entries = new Set([pathToFileURL(process.argv[2]!).href]);

const asModule = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;

/** tsx and jiti let one file mix both kinds of module, and Node does not. */
function checkKind(code: string, isEsModule: boolean): void {
  if (!isEsModule) {
    if (MODULE_SYNTAX.test(code)) throw new Error('it is CommonJS, and has import or export');
    return;
  }
  for (const [name] of code.matchAll(COMMONJS_NAME)) {
    const isDeclared = new RegExp(`\\b(?:const|let|var|function)\\s+${name}\\b`).test(code);
    if (!isDeclared) throw new Error(`it is an ES module, and uses ${name}`);
  }
}

function addLateLoads(code: string, url: string): void {
  for (const [, call, , specifier] of code.matchAll(LATE_LOAD)) {
    if (specifier === undefined) throw new Error('it computes the name of a module');
    if (!specifier.startsWith('.')) continue;
    const target =
      call === 'require'
        ? pathToFileURL(createRequire(url).resolve(specifier))
        : new URL(specifier, url);
    if (!existsSync(target)) throw new Error(`it imports ${specifier}, which is no file`);
    if (/\.[cm]?tsx?$/.test(target.pathname)) entries.add(target.href);
  }
}

function load(url: string, context: object, next: Load): unknown {
  const loaded = next(url, context);
  if (!loaded.format?.endsWith('-typescript')) return loaded;
  const file = fileURLToPath(url);
  try {
    const stripped = modern.stripTypeScriptTypes(readFileSync(file, 'utf8'));
    const code = stripped.replace(/^\s*(?:\/\/|\/?\*).*/gm, '');
    checkKind(code, loaded.format === 'module-typescript');
    addLateLoads(code, url);
  } catch (error) {
    throw new Error(`${basename(file)}: ${messageOf(error)}`, { cause: error });
  }
  return loaded;
}

/** All imports are linked before the first one runs, and that one throws. */
async function link(url: string): Promise<void> {
  const imports = [asModule(`throw '${LINKED}'`), url];
  try {
    await import(asModule(imports.map((each) => `import ${JSON.stringify(each)};`).join('')));
  } catch (thrown) {
    if (thrown !== LINKED) throw thrown;
  }
}

async function check(): Promise<void> {
  modern.registerHooks({ load });
  for (const url of entries) await link(url);
}

check().catch((error: unknown) => {
  writeSync(1, messageOf(error).split('\n')[0]!);
  process.exit(1);
});
