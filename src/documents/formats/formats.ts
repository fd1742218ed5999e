import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import { InputError } from '../../support/errors.js';
import { quote } from '../../text/escape.js';
import { byteOrderMarkLength, decodeText, STRAY_BYTES_ASSUMPTION } from '../input/utf8.js';
import { MAX_FORMAT_BYTES } from '../limits.js';
import { convertCsv } from './csv.js';
import type { Converted, Parsed, ValueNodeMaker } from './format.js';
import { convertJson5 } from './json5.js';
import { convertToml } from './toml.js';
import { parseV8 } from './v8.js';
import { convertXml } from './xml.js';
import { parseYaml } from './yaml.js';

/** The formats that the scanner indexes as they arrive. */
export type IndexedFormat = 'json' | 'jsonl';
export type FormatName = IndexedFormat | 'json5' | 'yaml' | 'toml' | 'csv' | 'tsv' | 'xml' | 'v8';

const EXTENSIONS: Record<FormatName, string> = {
  json: 'json jsonc geojson topojson har ipynb webmanifest',
  jsonl: 'jsonl ndjson ldjson jsonlines log',
  json5: 'json5',
  yaml: 'yaml yml',
  toml: 'toml',
  csv: 'csv',
  tsv: 'tsv tab',
  xml: 'xml svg xsd xsl xslt rss atom xhtml gpx kml csproj',
  v8: 'v8',
};

export const FORMAT_NAMES: readonly string[] = Object.keys(EXTENSIONS);

/** A format that is parsed in one piece. */
interface WholeFormat {
  readonly title: string;
  readonly maxBytes: number;
  /** About how many bytes of heap parsing takes for each byte, and for each punctuation mark. */
  readonly heap: readonly [perByte: number, perMark: number];
  readonly read: (bytes: Buffer, valueNode: ValueNodeMaker) => Converted | Parsed;
}

function fromText(read: (text: string) => Converted | Parsed): WholeFormat['read'] {
  return (bytes) => {
    const result = read(decodeText(bytes, byteOrderMarkLength(bytes)));
    if (isUtf8(bytes)) return result;
    return { ...result, assumptions: [STRAY_BYTES_ASSUMPTION, ...(result.assumptions ?? [])] };
  };
}

export function wholeFormat(name: Exclude<FormatName, IndexedFormat>): WholeFormat {
  const readTsv = (text: string) => convertCsv(text, '\t');
  const formats: Record<typeof name, Omit<WholeFormat, 'maxBytes'>> = {
    json5: { title: 'JSON5', heap: [36, 200], read: fromText(convertJson5) },
    yaml: { title: 'YAML', heap: [36, 1800], read: fromText(parseYaml) },
    toml: { title: 'TOML', heap: [8, 600], read: fromText(convertToml) },
    csv: { title: 'CSV', heap: [8, 32], read: fromText(convertCsv) },
    tsv: { title: 'TSV', heap: [8, 32], read: fromText(readTsv) },
    xml: { title: 'XML', heap: [8, 300], read: fromText(convertXml) },
    v8: { title: 'v8.serialize', heap: [24, 0], read: parseV8 },
  };
  return { ...formats[name], maxBytes: MAX_FORMAT_BYTES[name === 'tsv' ? 'csv' : name] };
}

export function isIndexed(name: FormatName): name is IndexedFormat {
  return name === 'json' || name === 'jsonl';
}

function formatWithExtension(extension: string): FormatName | undefined {
  const names = FORMAT_NAMES as FormatName[];
  return names.find((name) => EXTENSIONS[name].split(' ').includes(extension.toLowerCase()));
}

/** Any of a format's extensions names it too: `yml`, `ndjson`. */
export function formatNamed(name: string): FormatName {
  const format = formatWithExtension(name);
  if (format) return format;
  throw new InputError(`unknown format ${quote(name)}: use ${FORMAT_NAMES.join(', ')}`);
}

export function formatOfPath(path: string): FormatName | undefined {
  return formatWithExtension(extname(path.replace(/\.gz$/i, '')).slice(1));
}
