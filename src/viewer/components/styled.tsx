import { Text } from 'ink';
import { createContext, useContext, type ReactElement, type ReactNode } from 'react';
import { paintLine, type Line } from '#core/text/spans.js';
import { createPalette, DEFAULT_THEME } from '#core/text/theme.js';

/** The theme's colours. They are applied before text reaches Ink, not through its props. */
export const PaletteContext = createContext(createPalette(DEFAULT_THEME, 'none'));

/** Styled text inside a `Text`. It is one string to Ink: a box for each span would be slow. */
export function Spans({ spans }: { readonly spans: Line }): ReactNode {
  return paintLine(spans, useContext(PaletteContext));
}

interface StyledLineProps {
  /** Cut to fit by the caller. */
  readonly line: Line;
}

/** One line of the screen. */
export function StyledLine({ line }: StyledLineProps): ReactElement {
  // Ink gives empty text no height.
  return <Text wrap="truncate">{paintLine(line, useContext(PaletteContext)) || ' '}</Text>;
}
