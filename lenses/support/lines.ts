// Making the lines that a lens yields.
import {
  textWidth,
  type Colors,
  type LensContext,
  type Line,
  type Paint,
  type Progress,
} from '#lens/kit.js';

/** Lines, with pauses between them during long work. It may end with a result. */
export type Lines<Result = void> = Generator<string | Progress | undefined, Result>;

export function paint(line: Line, colors: Colors): string {
  return line.map(({ text, tone }) => (tone ? colors[tone](text) : text)).join('');
}

/** `undefined` when styles are off: the text then goes to a file or another program. */
export function screenPaint(colors: Colors): Paint | undefined {
  return colors.bold('x') === 'x' ? undefined : (tone, text) => colors[tone](text);
}

/** Splits a stream of text into lines, with a pause after each chunk. */
export function* linesOf(chunks: Iterable<string>): Lines {
  let open = '';
  for (const chunk of chunks) {
    const lines = chunk.split('\n');
    lines[0] = open + lines[0];
    open = lines.pop()!;
    yield* lines;
    yield;
  }
  if (open !== '') yield open;
}

/** The last lines of a lens whose text lacks something, or whose value is not all there yet. */
export function* closingNotices({ node, colors, report }: LensContext): Lines {
  for (const remark of report?.remarks ?? []) yield colors.muted(`… ${remark}`);
  if (node.children?.growing) yield colors.muted('… more is being read');
}

/** Escaped words after a label, separated by commas and wrapped under the first. */
export function* wordList(
  label: string,
  words: Iterable<string>,
  { width, colors }: LensContext,
  comma = ',',
): Lines {
  const margin = textWidth(label);
  let line = colors.muted(label);
  let used = margin;
  for (const word of words) {
    const cells = textWidth(word);
    if (used > margin && used + cells + 3 > Math.min(width, 200)) {
      yield line + comma;
      line = ' '.repeat(margin);
      used = margin;
    }
    const separator = used > margin ? `${comma} ` : '';
    line += separator + word;
    used += separator.length + cells;
  }
  if (used > margin) yield line;
}
