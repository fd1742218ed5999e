import type { Lens } from './lens.js';
import type { Task } from '#core/task.js';
import { paintLine } from '#core/text/spans.js';
import { parseStyled } from '#core/text/styled-text.js';
import { createColors, createPalette, type ColorMode, type Theme } from '#core/text/theme.js';
import type { Row } from '#core/tree/row.js';
import type { WriteReport } from '#core/write/report.js';
import { startLens } from './run.js';

interface PrintOptions {
  readonly width: number;
  readonly mode: ColorMode;
  readonly report?: WriteReport;
}

/** A lens's lines, safe to write outside the viewer. `undefined` among them is a pause. */
export function* printLens(
  lens: Lens,
  row: Row,
  { theme }: { readonly theme: Theme },
  { width, mode, report }: PrintOptions,
): Task<Iterable<string | undefined>> {
  const colors = createColors(theme, mode);
  const input = { node: row.node, keys: row.keys(), width, colors, report };
  const items = yield* startLens(lens, input, new AbortController().signal);
  const palette = createPalette(theme, mode);
  function* lines(): Iterable<string | undefined> {
    const carried = new Map<string, string>();
    for (const item of items) {
      yield typeof item === 'string'
        ? paintLine(parseStyled(item, mode, carried), palette)
        : undefined;
    }
  }
  return lines();
}
