import type { TabList } from '../state/tab-list.js';
import { clip, escapeText } from '#core/text/escape.js';
import { fitText, textWidth } from '#core/text/width.js';
import type { TabLabel } from './models.js';

const MAX_TITLE_WIDTH = 34;

/** The tabs that fit, the active one among them. */
export function tabLabels({ all, activeIndex }: TabList, width: number): TabLabel[] {
  const texts = all.map(
    ({ title }, index) =>
      ` ${index + 1} ${fitText(escapeText(clip(title, 200)), MAX_TITLE_WIDTH)} `,
  );
  let first = activeIndex;
  for (let used = textWidth(texts[first]!); first > 0; first--) {
    used += textWidth(texts[first - 1]!);
    if (used >= width) break;
  }
  const labels: TabLabel[] = [];
  for (let index = first, start = 0; index < texts.length && start < width; index++) {
    const text = fitText(texts[index]!, width - start);
    const end = start + textWidth(text);
    labels.push({ index, text, isActive: index === activeIndex, start, end });
    start = end;
  }
  return labels;
}
