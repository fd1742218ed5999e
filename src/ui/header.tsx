import { Box } from 'ink';
import type { ReactElement } from 'react';
import { fitLine, lineWidth } from '../text/spans.js';
import type { Bar } from '../screen/index.js';
import { StyledLine } from './styled-line.js';

/** The title on the left gives way to the state on the right. */
export function Header({ bar, width }: { bar: Bar; width: number }): ReactElement {
  const right = fitLine(bar.right, width - 1);
  return (
    <Box justifyContent="space-between" flexShrink={0}>
      <StyledLine line={fitLine(bar.left, width - lineWidth(right))} />
      {right.length > 0 && <StyledLine line={right} />}
    </Box>
  );
}
