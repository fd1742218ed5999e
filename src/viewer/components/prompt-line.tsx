import type { ReactElement } from 'react';
import type { PromptModel } from '../models/models.js';
import { fitLine, fitLineEnd, lineWidth, span } from '#core/text/spans.js';
import { StyledLine } from './styled.js';

interface PromptLineProps {
  readonly prompt: PromptModel;
  /** A longer line loses its start, so that the caret and a little after it stay in sight. */
  readonly width: number;
}

export function PromptLine({ prompt, width }: PromptLineProps): ReactElement {
  const { label, before, caret, after, hint } = prompt;
  const throughCaret = [span(label, 'accent'), span(before), span(caret, 'cursor')];
  const rest = hint === undefined ? span(after) : span(hint, 'muted');
  const room = Math.max(1, width - Math.min(lineWidth([rest]), Math.floor(width / 4)));
  return <StyledLine line={fitLine([...fitLineEnd(throughCaret, room), rest], width)} />;
}
