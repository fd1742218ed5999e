import { Box } from 'ink';
import { memo, type ReactElement } from 'react';
import type { PaneModel } from '../models/models.js';
import { span } from '#core/text/spans.js';
import { Help } from './help.js';
import { LensPane } from './lens-pane.js';
import { StyledLine } from './styled.js';
import { TablePane } from './table-pane.js';
import { TreePane } from './tree-pane.js';

const DIVIDER = [span('│', 'muted')];

function Pane({ pane }: { readonly pane: PaneModel }): ReactElement {
  switch (pane.kind) {
    case 'tree':
      return <TreePane pane={pane} />;
    case 'table':
      return <TablePane pane={pane} />;
    case 'lens':
      return <LensPane pane={pane} />;
    case 'help':
      return <Help page={pane} />;
  }
}

/** The line between two panes. It fills the width that they leave. */
const Divider = memo(function Divider({ height }: { readonly height: number }) {
  return (
    <Box flexDirection="column" flexGrow={1}>
      {Array.from({ length: height }, (_, index) => (
        <StyledLine key={index} line={DIVIDER} />
      ))}
    </Box>
  );
});

interface BodyProps {
  readonly panes: readonly PaneModel[];
  readonly height: number;
}

export function Body({ panes: [first, second], height }: BodyProps): ReactElement {
  return (
    <Box height={height} flexShrink={0}>
      {first && <Pane pane={first} />}
      {second && <Divider height={height} />}
      {second && <Pane pane={second} />}
    </Box>
  );
}
