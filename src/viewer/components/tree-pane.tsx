import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { TreePaneModel } from '../models/models.js';
import { TreeRow } from './tree-row.js';

interface TreePaneProps {
  /** The rows in view, and no others. */
  readonly pane: TreePaneModel;
}

export function TreePane({ pane: { rows, width, gutterWidth } }: TreePaneProps): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0} width={width}>
      {rows.map((row) => (
        <TreeRow key={row.id} row={row} gutterWidth={gutterWidth} />
      ))}
    </Box>
  );
}
