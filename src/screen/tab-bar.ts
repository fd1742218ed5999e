import { clip, escapeText } from '../text/escape.js';
import { span, type Line } from '../text/spans.js';
import { fitText, textWidth } from '../text/width.js';
import type { Viewer } from '../viewer/viewer.js';

const WIDEST_TITLE = 24;

interface TabSlot {
  readonly index: number;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The tabs that fit, the active one among them, with the cells that each takes. */
export function tabSlots({ tabs, activeIndex, size }: Viewer): TabSlot[] {
  const texts = tabs.map(
    ({ title }, index) => ` ${index + 1} ${fitText(escapeText(clip(title, 200)), WIDEST_TITLE)} `,
  );
  let first = activeIndex;
  for (let used = textWidth(texts[first]!); first > 0; first--) {
    used += textWidth(texts[first - 1]!);
    if (used >= size.columns) break;
  }
  let end = 0;
  return texts.slice(first).map((text, offset) => {
    const start = end;
    end += textWidth(text);
    return { index: first + offset, text, start, end };
  });
}

export function tabBarLine(viewer: Viewer): Line {
  return tabSlots(viewer).map(({ index, text }) =>
    span(text, index === viewer.activeIndex ? 'cursor' : 'muted'),
  );
}
