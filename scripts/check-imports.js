// Fails if a folder imports from one that it should know nothing of.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import typescript from 'typescript';

const BASE = ['support', 'text'];
const MODEL = [...BASE, 'tree', 'values'];

/** What each layer may import. A layer names only those above it here, so there is no cycle. */
const LAYERS = {
  support: [],
  text: ['support'],
  terminal: BASE,
  system: BASE,
  tree: BASE,
  write: [...BASE, 'tree'],
  documents: [...BASE, 'tree'],
  values: [...BASE, 'tree'],
  orm: ['support', 'values'],
  config: [...MODEL, 'orm'],
  lenses: [...MODEL, 'write', 'config'],
  completion: [...MODEL, 'config'],
  viewer: [...MODEL, 'write', 'documents', 'orm', 'config', 'lenses', 'completion'],
  ui: [...BASE, 'viewer'],
  session: [...MODEL, 'terminal', 'system', 'config', 'lenses', 'viewer', 'ui'],
  repl: ['support', 'values', 'config', 'completion', 'session'],
  cli: [
    ...MODEL,
    'terminal',
    'write',
    'documents',
    'config',
    'lenses',
    'viewer',
    'session',
    'repl',
  ],
  entry: ['support', 'values', 'config', 'session', 'repl', 'cli'],
};

function layerOf(file) {
  const [top, folder, ...rest] = file.split('/');
  if (top !== 'src') return top;
  return rest.length > 0 ? folder : 'entry';
}

function faultsOf(file) {
  const layer = layerOf(file);
  if (!LAYERS[layer]) return [`${file}: add ${layer} to the layers in scripts/check-imports.js`];
  const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
  const isAllowed = ({ fileName }) => {
    if (/^(react|ink)\b/.test(fileName)) return layer === 'ui';
    if (!fileName.startsWith('.')) return true;
    const target = layerOf(posix.join(posix.dirname(file), fileName));
    return target === layer || LAYERS[layer].includes(target);
  };
  return importedFiles
    .filter((each) => !isAllowed(each))
    .map(({ fileName }) => `${file}: ${layer} may not import ${fileName}`);
}

const files = ['src', 'lenses']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => `${top}/${file}`))
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => /\.tsx?$/.test(file));
const faults = files.flatMap(faultsOf);

console.log(faults.join('\n') || `Imports point one way in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
