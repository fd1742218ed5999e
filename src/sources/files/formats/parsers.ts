// The parser of each format that is read in one piece. All but JSON5's load on first use.
import { loadBundle } from '#core/runtime/package-files.js';
import type { TextParser } from './format.js';
import type { WholeFormatName } from './formats.js';
import type * as Html from './html-bundle.js';
import { convertJson5 } from './json5.js';
import type * as Parsers from './parsers-bundle.js';
import type * as Yaml from './yaml-bundle.js';

export function parserOf(format: Exclude<WholeFormatName, 'v8'>): TextParser {
  if (format === 'json5') return convertJson5;
  if (format === 'yaml') return loadBundle<typeof Yaml>('yaml').parseYaml;
  if (format === 'html') return loadBundle<typeof Html>('html').convertHtml;
  return loadBundle<typeof Parsers>('parsers').PARSERS[format];
}
