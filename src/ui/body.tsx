import { Box } from 'ink';
import type { ReactElement } from 'react';
import { span } from '../text/spans.js';
import { DIVIDER_WIDTH } from '../state/layout.js';
import type { Pane } from '../screen/index.js';
import { Lines } from './lines.js';

const DIVIDER = [span('│', 'muted')];

/** The tree, the lens or the help; or the tree with the lens beside it. */
export function Body({ panes, height }: { panes: readonly Pane[]; height: number }): ReactElement {
  const [first, second] = panes;
  return (
    <Box height={height} flexShrink={0}>
      {first && <Lines {...first} />}
      {second && (
        <Lines width={DIVIDER_WIDTH} lines={Array.from({ length: height }, () => DIVIDER)} />
      )}
      {second && <Lines {...second} />}
    </Box>
  );
}
