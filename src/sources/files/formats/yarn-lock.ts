// The lock file of Yarn 1. Later ones are YAML.
import { ParseError, type Parsing } from './format.js';
import { convertWith, type JsonWriter } from './json-writer.js';
import { withUnixLineBreaks, BLANK_OR_COMMENT } from './lines.js';

const INDENT = 2;
const LINES_PER_STEP = 2000;
const WORD = String.raw`(?:"(?:[^"\\]|\\["\\/bfnrt])*"|[^\s",]+)`;
const EACH_WORD = new RegExp(WORD, 'g');
const HEADING = new RegExp(`^${WORD}(?:, ${WORD})*:$`);
const PAIR = new RegExp(`^(${WORD}) (${WORD})$`);

const unquoted = (word: string) => (word.startsWith('"') ? (JSON.parse(word) as string) : word);

/** `"@a/b@^1", "@a/b@^2":` is one key, as later versions of Yarn write it. */
function keyOf(heading: string): string {
  const words = heading.slice(0, -1).match(EACH_WORD) ?? [];
  return words.map(unquoted).join(', ');
}

function* writeJson(text: string, writer: JsonWriter): Parsing<void> {
  let depth = 0;
  let comma = '';
  let lineCount = 0;
  writer.write('{');
  for (const { 0: line, index: start } of text.matchAll(/[^\n]+/g)) {
    lineCount++;
    if (lineCount % LINES_PER_STEP === 0) yield start;
    if (BLANK_OR_COMMENT.test(line)) continue;
    if (/^[<=>|]{7}/.test(line)) throw new ParseError('found the mark of a merge conflict', start);
    const content = line.trim();
    const level = (line.length - line.trimStart().length) / INDENT;
    if (!Number.isInteger(level) || level > depth) throw new ParseError('wrong indentation', start);
    const [, name, value] = PAIR.exec(content) ?? [];
    const isHeading = HEADING.test(content);
    const isValid = (isHeading || value !== undefined) && !/[\x00-\x1f]/.test(content);
    if (!isValid) throw new ParseError('expected a name with a value or a colon', start);

    if (level < depth) comma = ',';
    writer.write('}'.repeat(depth - level) + comma);
    if (isHeading) writer.write(`${JSON.stringify(keyOf(content))}:{`);
    else writer.write(`${JSON.stringify(unquoted(name!))}:${JSON.stringify(unquoted(value!))}`);
    depth = isHeading ? level + 1 : level;
    comma = isHeading ? '' : ',';
  }
  writer.write('}'.repeat(depth + 1));
}

export const convertYarnLock = (text: string) => convertWith(writeJson, withUnixLineBreaks(text));
