import type { ReactElement } from 'react';
import type { PromptModel } from '../models/models.js';
import { promptLine } from '../models/prompt-line.js';
import { StyledLine } from './styled.js';

interface PromptLineProps {
  readonly prompt: PromptModel;
  readonly width: number;
}

export function PromptLine({ prompt, width }: PromptLineProps): ReactElement {
  return <StyledLine line={promptLine(prompt, width).line} />;
}
