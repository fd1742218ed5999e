import { builtIn, type Lens } from '#lens/kit.js';
import { decodedLens } from './decoded.js';
import { csvLens } from './csv.js';
import { hexLens } from './hex.js';
import { inspectLens } from './inspect.js';
import { jsonLens } from './json.js';
import { jsonlLens } from './jsonl.js';
import { lineageLens } from './lineage.js';
import { methodsLens } from './methods.js';
import { prettyLens } from './pretty.js';
import { shapeLens } from './shape.js';
import { sourceLens } from './source.js';
import { stackLens } from './stack.js';
import { statsLens } from './stats.js';
import { tableLens } from './table.js';
import { textLens } from './text.js';
import { yamlLens } from './yaml.js';

export const BUILT_IN_LENSES: readonly Lens[] = [
  builtIn(stackLens),
  builtIn(decodedLens, { fileExtension: 'json' }),
  builtIn(prettyLens),
  builtIn(inspectLens, { runsUserCode: true }),
  builtIn(jsonLens, { fileExtension: 'json' }),
  builtIn(yamlLens, { fileExtension: 'yaml' }),
  builtIn(textLens),
  builtIn(tableLens),
  builtIn(shapeLens),
  builtIn(statsLens),
  builtIn(hexLens),
  builtIn(methodsLens),
  builtIn(sourceLens, { showsSource: true }),
  builtIn(lineageLens),
  builtIn(csvLens, { fileExtension: 'csv' }),
  builtIn(jsonlLens, { fileExtension: 'jsonl' }),
];
