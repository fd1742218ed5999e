// Showing source code and where it is.
import {
  clip,
  escapeText,
  highlightSource,
  shortPath,
  type Colors,
  type Location,
} from '#lens/kit.js';

/** Minified code can have a whole library on one line. */
const MAX_LINE_LENGTH = 2000;

export interface Code {
  readonly lines: readonly string[];
  /** The number of the first line in its file. */
  readonly firstLine: number;
}

/** `src/user.ts:12`: relative, for a file under the working directory. */
export function locationText({ file, line }: Location): string {
  return `${escapeText(shortPath(file))}:${line}`;
}

function dedented(lines: readonly string[]): string[] {
  const margin = lines
    .map((line) => line.search(/\S/))
    .reduce((least, indent) => (indent < 0 ? least : Math.min(least, indent)), Infinity);
  return lines.map((line) => clip(line.slice(margin), MAX_LINE_LENGTH));
}

/** Highlighted lines with their numbers. With `marked`, that line gets an arrow. */
export function* codeLines(code: Code, colors: Colors, marked?: number): Generator<string> {
  const digits = String(code.firstLine + code.lines.length - 1).length;
  let number = code.firstLine;
  for (const line of highlightSource(dedented(code.lines), colors)) {
    const gutter = `${String(number).padStart(digits)} │`;
    const margin = marked === undefined ? '' : '  ';
    const lead = number === marked ? colors.error(`> ${gutter}`) : colors.muted(margin + gutter);
    yield `${lead} ${line}`.trimEnd();
    number++;
  }
}
