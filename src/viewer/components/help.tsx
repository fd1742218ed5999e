import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { HelpItem, HelpModel } from '../models/models.js';
import { fitLine, span, type Line } from '#core/text/spans.js';
import { padText } from '#core/text/width.js';
import { StyledLine } from './styled.js';

const KEYS_WIDTH = 17;

export function helpLine(item: HelpItem): Line {
  if (item.kind === 'gap') return [];
  if (item.kind === 'heading') return [span(` ${item.text}`, 'type')];
  return [span(padText(`   ${item.keys} `, KEYS_WIDTH), 'accent'), span(item.description)];
}

interface HelpProps {
  /** One page: as many columns of commands as fit side by side. */
  readonly page: HelpModel;
}

export function Help({ page: { columns, columnWidth, width } }: HelpProps): ReactElement {
  return (
    <Box flexShrink={0} width={width}>
      {columns.map((items, column) => (
        <Box key={column} flexDirection="column" flexShrink={0} width={columnWidth}>
          {items.map((item, index) => (
            <StyledLine key={index} line={fitLine(helpLine(item), columnWidth)} />
          ))}
        </Box>
      ))}
    </Box>
  );
}
