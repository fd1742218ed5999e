// Fails if a folder imports from one that it should know nothing of, or if files import each
// other in a circle. Imports of types count.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import typescript from 'typescript';

const BASE = ['support', 'text'];
const MODEL = [...BASE, 'tree', 'values'];
const SETTINGS = [...MODEL, 'lens', 'config'];
const STATE = [...SETTINGS, 'write', 'documents', 'query', 'completion', 'state'];
const SESSION = [...STATE, 'terminal', 'system', 'lenses', 'viewer', 'session'];

/** What each layer may import, besides itself. */
const LAYERS = {
  support: [],
  text: ['support'],
  terminal: [...BASE, 'system'],
  system: BASE,
  tree: BASE,
  write: [...BASE, 'tree'],
  documents: [...BASE, 'tree'],
  values: [...BASE, 'tree'],
  query: [...MODEL, 'write', 'documents'],
  lens: [...MODEL, 'write', 'query'],
  lenses: ['lens'],
  config: [...MODEL, 'lens'],
  orm: [...MODEL, 'config'],
  completion: SETTINGS,
  state: STATE,
  commands: STATE,
  screen: STATE,
  viewer: [...STATE, 'commands', 'screen'],
  ui: [...BASE, 'screen'],
  session: [...SESSION, 'orm', 'commands', 'ui'],
  remote: SESSION,
  heap: [...SESSION, 'remote'],
  attach: [...SESSION, 'remote', 'heap'],
  repl: SESSION,
  cli: [...SESSION, 'remote', 'heap', 'attach', 'repl'],
  entry: [...SESSION, 'remote', 'heap', 'attach', 'repl', 'cli'],
};

function layerOf(file) {
  const [top, folder, ...rest] = file.split('/');
  if (top !== 'src') return top;
  return rest.length > 0 ? folder : 'entry';
}

/** A package by its name, a file of the project by its path. */
function importsOf(file) {
  const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
  return importedFiles.map(({ fileName }) => {
    if (!fileName.startsWith('.')) return fileName;
    const stem = posix.join(posix.dirname(file), fileName).replace(/\.js$/, '');
    return existsSync(`${stem}.tsx`) ? `${stem}.tsx` : `${stem}.ts`;
  });
}

function mayImport(file, target) {
  const layer = layerOf(file);
  if (!graph.has(target)) return layer === 'ui' || !/^(react|ink)\b/.test(target);
  if (layerOf(target) === layer) return true;
  if (layer === 'lenses') return target === 'src/lens/kit.ts';
  if (file === 'src/app.ts' && layerOf(target) === 'cli') return false;
  return LAYERS[layer].includes(layerOf(target));
}

function layerFaults(file) {
  if (!LAYERS[layerOf(file)]) return [`${file}: add its folder to scripts/check-imports.js`];
  const forbidden = graph.get(file).filter((target) => !mayImport(file, target));
  return forbidden.map((target) => `${file} may not import ${target}`);
}

function circles() {
  const found = [];
  const finished = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) {
      found.push(`a circle: ${[...trail.slice(trail.indexOf(file)), file].join(' > ')}`);
    } else if (graph.has(file) && !finished.has(file)) {
      for (const target of new Set(graph.get(file))) visit(target, [...trail, file]);
      finished.add(file);
    }
  }
  for (const file of graph.keys()) visit(file, []);
  return found;
}

const files = ['src', 'lenses']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => `${top}/${file}`))
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => /\.tsx?$/.test(file));
const graph = new Map(files.map((file) => [file, importsOf(file)]));
const faults = [...files.flatMap(layerFaults), ...circles()];

console.log(faults.join('\n') || `Imports point one way in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
