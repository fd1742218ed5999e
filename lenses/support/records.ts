// Helpers for the lenses that show records.
import { escapeText, head, plainStep, type LensContext, type Node } from '#lens/kit.js';
import { closingNotices, screenPaint, type Lines } from './lines.js';

const MAX_SHOWN_LINE_LENGTH = 10_000;

/** Whether the value is data, rather than code or a remark of scry's. */
export function isData({ kind }: Node): boolean {
  return !['function', 'symbol', 'undefined', 'notice', 'hole', 'fault'].includes(kind);
}

/** The record's first fields by name. A repeated key gets a number, so that none is lost. */
export function fieldsOf({ children }: Node, most: number): Map<string, Node> {
  const fields = new Map<string, Node>();
  for (let index = 0; children && index < Math.min(most, children.count); index++) {
    const field = children.at(index);
    if (field.isMetadata) continue;
    const name = String(plainStep(field.key));
    let unique = name;
    for (let repeat = 2; fields.has(unique); repeat++) unique = `${name} (${repeat})`;
    fields.set(unique, field);
  }
  return fields;
}

/** Written records as lines. On the screen, a very long one is broken, since it may never end. */
export function* recordLines(pieces: Iterable<string>, context: LensContext): Lines {
  const isOnScreen = screenPaint(context.colors) !== undefined;
  let line = '';
  for (const piece of pieces) {
    const lines = piece.split('\n');
    lines[0] = line + lines[0];
    line = lines.pop()!;
    yield* lines.map(escapeText);
    while (isOnScreen && line.length > MAX_SHOWN_LINE_LENGTH) {
      const start = head(line, MAX_SHOWN_LINE_LENGTH);
      yield escapeText(start);
      line = line.slice(start.length);
    }
    yield;
  }
  if (isOnScreen) yield* closingNotices(context);
}
