import { Text } from 'ink';
import { createContext, useContext, type ReactElement } from 'react';
import { paintLine, type Line } from '../text/spans.js';
import { createPalette, DEFAULT_THEME } from '../text/theme.js';

export const PaletteContext = createContext(createPalette(DEFAULT_THEME, 'none'));

/** One line, which the caller has cut to fit. Its spans share a text node, which keeps layout cheap. */
export function StyledLine({ line }: { line: Line }): ReactElement {
  // Ink gives empty text no height.
  return <Text wrap="truncate">{paintLine(line, useContext(PaletteContext)) || ' '}</Text>;
}
