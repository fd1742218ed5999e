import type { Lens } from '../src/lens/kit.js';
import { hexLens } from './hex.js';
import { inspectLens } from './inspect.js';
import { jsonLens } from './json.js';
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
  prettyLens,
  inspectLens,
  jsonLens,
  yamlLens,
  textLens,
  tableLens,
  shapeLens,
  statsLens,
  hexLens,
  methodsLens,
  sourceLens,
  lineageLens,
  stackLens,
];
