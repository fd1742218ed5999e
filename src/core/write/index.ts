import { extname } from 'node:path';
import type { Node } from '../tree/node.js';
import { writeCsv } from './csv.js';
import { writeJson } from './json.js';
import { writeYaml } from './yaml.js';

export { writeCsv, writeJson, writeYaml };

function* writeJsonFile(node: Node): Iterable<string> {
  yield* writeJson(node, { indent: 2 });
  yield '\n';
}

/** What writes the whole content of a file with this name, if its extension names a format. */
export function writerFor(fileName: string): ((node: Node) => Iterable<string>) | undefined {
  switch (extname(fileName).toLowerCase()) {
    case '.json':
      return writeJsonFile;
    case '.yaml':
    case '.yml':
      return writeYaml;
    case '.csv':
      return writeCsv;
    default:
      return undefined;
  }
}
