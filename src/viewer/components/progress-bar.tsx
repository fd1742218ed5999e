import type { ReactElement } from 'react';
import type { Progress } from '#core/task.js';
import { clip, escapeText } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { fitLine, span, type Span } from '#core/text/spans.js';
import { fitText, padText } from '#core/text/width.js';
import { StyledLine } from './styled.js';

const LABEL_WIDTH = 22;
const MAX_TRACK_WIDTH = 60;

function meter({ done, total }: Progress, cells: number): Span[] {
  if (total === undefined || !Number.isFinite(total) || total <= 0) {
    return [span(done > 0 ? `${groupDigits(Math.round(done))} …` : '…', 'accent')];
  }
  const fraction = Math.min(1, Math.max(0, done / total || 0));
  const filled = Math.round(fraction * cells);
  return [
    span('━'.repeat(filled), 'accent'),
    span('─'.repeat(cells - filled), 'muted'),
    span(` ${Math.floor(fraction * 100)}%`),
  ];
}

interface ProgressBarProps {
  /** Without a total, a count is shown in place of the bar. */
  readonly progress: Progress;
  readonly width: number;
}

export function ProgressBar({ progress, width }: ProgressBarProps): ReactElement {
  const text = escapeText(clip(String(progress.label ?? ''), 200));
  const label = padText(fitText(text, LABEL_WIDTH), LABEL_WIDTH);
  const cells = Math.max(0, Math.min(MAX_TRACK_WIDTH, width - LABEL_WIDTH - 8));
  return <StyledLine line={fitLine([span(` ${label} `), ...meter(progress, cells)], width)} />;
}
