import { describeFaultInText, lineAt } from '../../faults.js';
import { ParseError, type Converted, type Parsing } from '../format.js';
import { JsonWriter } from '../json-writer.js';
import { TomlParser } from './toml-parser.js';
import { openTableJson } from './toml-table.js';

export function* convertToml(source: string): Parsing<Converted> {
  const text = source.replaceAll('\r\n', '\n');
  const parser = new TomlParser(text);
  let fault: string | undefined;
  try {
    yield* parser.parse();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    fault = describeFaultInText(error.message, text, error.offset);
  }

  const writer = new JsonWriter();
  yield* writer.writeAll(openTableJson(parser.root), text.length);
  if (fault === undefined) writer.write('}');
  const { numberSignAt } = parser;
  const rejection =
    numberSignAt === undefined
      ? undefined
      : `the text after # would be dropped at line ${lineAt(text, numberSignAt)}`;
  return { json: writer.finish(), fault, rejection };
}
