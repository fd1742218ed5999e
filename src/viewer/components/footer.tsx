import { memo, type ReactElement } from 'react';
import type { FooterModel, KeyHint } from '../models/models.js';
import { fitLine, span } from '#core/text/spans.js';
import { PromptLine } from './prompt-line.js';
import { StyledLine } from './styled.js';
import { wrapWords } from '#core/text/width.js';

interface KeyHintsProps {
  /** The most useful first, since the last may be cut off. */
  readonly hints: readonly KeyHint[];
  readonly width: number;
}

function KeyHints({ hints, width }: KeyHintsProps): ReactElement {
  const line = hints.flatMap(({ key, text }) => [
    span(` ${key}`, 'accent'),
    span(` ${text} `, 'muted'),
  ]);
  return <StyledLine line={fitLine(line, width)} />;
}

interface FooterProps {
  readonly footer: FooterModel;
  readonly width: number;
}

export const Footer = memo(function Footer({ footer, width }: FooterProps) {
  if (footer.kind === 'prompt') return <PromptLine prompt={footer} width={width} />;
  if (footer.kind === 'hints') return <KeyHints hints={footer.hints} width={width} />;
  const tone = footer.isError ? 'error' : undefined;
  return wrapWords(footer.text, width - 1, footer.height).map((text, index) => (
    <StyledLine key={index} line={[span(` ${text}`, tone)]} />
  ));
});
