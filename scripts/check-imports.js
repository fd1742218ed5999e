// Checks the imports of src/ and lenses/, those of types too. docs/contributing/architecture.md lists the rules.
import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import typescript from 'typescript';
import { importedSource } from './build/sources.js';

/** A folder may import from the layers before its own, and not from others in its layer. */
const LAYERS = [
  ['core'],
  ['integrations'],
  ['sources/values', 'sources/files', 'terminal'],
  ['sources/heap', 'query'],
  ['lens'],
  ['config', 'lenses'],
  ['viewer'],
  ['attach'],
  ['entry'],
];

/** The viewer's folders have layers of their own. `viewer` is the files at its top. */
const VIEWER_LAYERS = [
  ['viewer/completion', 'viewer/state'],
  ['viewer/commands', 'viewer/models'],
  ['viewer/components', 'viewer'],
  ['viewer/session'],
];

/** The folder that `layers` lists this file under, and the number of its layer. */
function placeIn(layers, file) {
  const path = file.replace(/^src\//, '');
  const places = layers.flatMap((folders, layer) => folders.map((folder) => ({ folder, layer })));
  const holding = places.filter(({ folder }) => path.startsWith(`${folder}/`));
  return holding.sort((a, b) => b.folder.length - a.folder.length)[0];
}

function goesDown(layers, file, target) {
  const [from, to] = [placeIn(layers, file), placeIn(layers, target)];
  return !from || !to || from.folder === to.folder || from.layer > to.layer;
}

/** What is wrong with an import, if anything. `target` is `undefined` for a package. */
function faultOf(file, { specifier, target }) {
  if (!target) {
    const isForComponents = /^(react|ink)\b/.test(specifier);
    const isComponent = file.startsWith('src/viewer/components/');
    return isForComponents && !isComponent ? 'only components use React and Ink' : undefined;
  }
  if (!goesDown(LAYERS, file, target) || !goesDown(VIEWER_LAYERS, file, target)) {
    return 'it is not in a lower layer';
  }
  if (!target.startsWith('src/')) return undefined;
  if (file.startsWith('lenses/') && target !== 'src/lens/kit.ts') return 'lenses use only the kit';
  const isCrossing = placeIn(LAYERS, file)?.folder !== placeIn(LAYERS, target)?.folder;
  const canUseHash = !file.includes('/assembly/');
  if (isCrossing && canUseHash && !specifier.startsWith('#')) return 'write it with #';
  return undefined;
}

function importsOf(file) {
  const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
  return importedFiles.map(({ fileName: specifier }) => ({
    specifier,
    target: importedSource(specifier, file),
  }));
}

function importFaults(file) {
  if (!placeIn(LAYERS, file)) return [`${file}: add its folder to scripts/check-imports.js`];
  return graph.get(file).flatMap((imported) => {
    const fault = faultOf(file, imported);
    return fault ? [`${file} imports ${imported.specifier}: ${fault}`] : [];
  });
}

function cycles() {
  const found = [];
  const finished = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) {
      found.push(`a cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' > ')}`);
    } else if (graph.has(file) && !finished.has(file)) {
      const targets = new Set(graph.get(file).map(({ target }) => target));
      for (const target of targets) visit(target, [...trail, file]);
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
const faults = [...files.flatMap(importFaults), ...cycles()];

console.log(faults.join('\n') || `Imports point one way in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
