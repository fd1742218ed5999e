import { memo, type ReactElement } from 'react';
import type { FooterModel, KeyHint } from '../models/models.js';
import { fitLine, lineWidth, span, type Line } from '#core/text/spans.js';
import { PromptLine } from './prompt-line.js';
import { StyledLine } from './styled.js';
import { wrapWords } from '#core/text/width.js';

interface KeyHintsProps {
  /** The most useful first, since the last may be cut off. */
  readonly hints: readonly KeyHint[];
  readonly mayOmit: boolean | undefined;
  readonly width: number;
}

function hintsLine(hints: readonly KeyHint[]): Line {
  return hints.flatMap(({ key, text }) => [span(` ${key}`, 'accent'), span(` ${text} `, 'muted')]);
}

/** Drops hints from the right until the rest fit. The first (help) and the last (quit) stay. */
function hintsThatFit(hints: readonly KeyHint[], width: number): readonly KeyHint[] {
  const fits = hints.length <= 2 || lineWidth(hintsLine(hints)) <= width;
  return fits ? hints : hintsThatFit(hints.toSpliced(-2, 1), width);
}

function KeyHints({ hints, mayOmit, width }: KeyHintsProps): ReactElement {
  const shown = mayOmit ? hintsThatFit(hints, width) : hints;
  return <StyledLine line={fitLine(hintsLine(shown), width)} />;
}

interface FooterProps {
  readonly footer: FooterModel;
  readonly width: number;
}

export const Footer = memo(function Footer({ footer, width }: FooterProps) {
  if (footer.kind === 'prompt') return <PromptLine prompt={footer} width={width} />;
  if (footer.kind === 'hints') {
    return <KeyHints hints={footer.hints} mayOmit={footer.mayOmit} width={width} />;
  }
  const tone = footer.isError ? 'error' : undefined;
  return wrapWords(footer.text, width - 1, footer.height).map((text, index) => (
    <StyledLine key={index} line={[span(` ${text}`, tone)]} />
  ));
});
