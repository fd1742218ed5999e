import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Line } from '../text/spans.js';
import { StyledLine } from './styled-line.js';

export function Lines({ lines, width }: { lines: readonly Line[]; width: number }): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0} width={width}>
      {lines.map((line, index) => (
        <StyledLine key={index} line={line} />
      ))}
    </Box>
  );
}
