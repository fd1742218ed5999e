import { createRequire } from 'node:module';

interface Libraries {
  '@jridgewell/trace-mapping': typeof import('@jridgewell/trace-mapping');
  acorn: typeof import('acorn');
  'fastest-levenshtein': typeof import('fastest-levenshtein');
  jiti: typeof import('jiti');
  'js-yaml': typeof import('js-yaml');
  json5: typeof import('json5');
  saxes: typeof import('saxes');
  'node:console': typeof import('node:console');
  'node:child_process': typeof import('node:child_process');
  'node:crypto': typeof import('node:crypto');
  'node:inspector': typeof import('node:inspector');
  'node:repl': typeof import('node:repl');
  'node:v8': typeof import('node:v8');
  'node:worker_threads': typeof import('node:worker_threads');
  'node:zlib': typeof import('node:zlib');
}

/** `require` would resolve the name again each time. */
const loaded = new Map<keyof Libraries, unknown>();

/** Loads a library when it is first needed, so that start-up does not pay for it. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  if (!loaded.has(name)) loaded.set(name, createRequire(import.meta.url)(name));
  return loaded.get(name) as Libraries[Name];
}
