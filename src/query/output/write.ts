// The one way from a node to the text of a file, for `S` and for stdout.
import { extname } from 'node:path';
import type { Node } from '#core/tree/node.js';
import type { CsvOptions } from '#core/write/csv.js';
import { writeJson } from '#core/write/json.js';
import type { WriteReport } from '#core/write/report.js';
import { queryEngine } from '../engine.js';

type OutputFormat = 'json' | 'jsonl' | 'csv' | 'yaml';

const FORMATS_BY_EXTENSION: Record<string, OutputFormat> = {
  '.json': 'json',
  '.jsonl': 'jsonl',
  '.csv': 'csv',
  '.yaml': 'yaml',
  '.yml': 'yaml',
};

export function outputFormatOf(fileName: string): OutputFormat | undefined {
  return FORMATS_BY_EXTENSION[extname(fileName).toLowerCase()];
}

function* writeJsonFile(node: Node, report?: WriteReport): Iterable<string> {
  yield* writeJson(node, { indent: 2, report });
  yield '\n';
}

/**
 * The text in pieces. An empty piece is a chance to pause. `report` is complete after the last.
 * All formats but JSON load the query bundle.
 */
export function writeAs(
  format: OutputFormat,
  node: Node,
  report?: WriteReport,
  { rawCells }: Pick<CsvOptions, 'rawCells'> = {},
): Iterable<string> {
  if (format === 'json') return writeJsonFile(node, report);
  const { writeAsCsv, writeAsJsonLines, writeYaml } = queryEngine();
  if (format === 'yaml') return writeYaml(node, { report });
  return format === 'csv' ? writeAsCsv(node, { report, rawCells }) : writeAsJsonLines(node, report);
}
