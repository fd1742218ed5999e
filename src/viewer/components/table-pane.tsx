import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import type { CellModel, RecordModel, TablePaneModel } from '../models/models.js';
import { span, type Line, withTone } from '#core/text/spans.js';
import type { Tone } from '#core/text/theme.js';
import { Gutter } from './gutter.js';
import { Spans } from './styled.js';

const GAP = span('  ');

/** The cells side by side after the key, with the cursor's in its own tone. */
function cellSpans(key: string, cells: readonly CellModel[], cursorTone: Tone): Line {
  return [
    span(key, 'muted'),
    ...cells.flatMap(({ text, isCursor }, index) => [
      index === 0 && key === '' ? span(' ') : GAP,
      ...(isCursor ? withTone(text, cursorTone) : text),
    ]),
  ];
}

interface TableHeaderProps {
  /** The room that the records' keys take. */
  readonly keyWidth: number;
  readonly cells: readonly CellModel[];
}

function TableHeader({ keyWidth, cells }: TableHeaderProps): ReactElement {
  return (
    <Text wrap="truncate">
      <Gutter width={1} />
      <Spans spans={cellSpans(' '.repeat(keyWidth), cells, 'selected')} />
    </Text>
  );
}

function TableRow({ record }: { readonly record: RecordModel }): ReactElement {
  const { key, cells, isCursor, isSelected } = record;
  return (
    <Text wrap="truncate">
      <Gutter width={1} isCursor={isCursor} isSelected={isSelected} />
      <Spans spans={cellSpans(key, cells, 'cursor')} />
    </Text>
  );
}

interface TablePaneProps {
  /** The records and columns in view, and no others. */
  readonly pane: TablePaneModel;
}

export function TablePane({ pane: { header, records, width } }: TablePaneProps): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0} width={width}>
      {header && <TableHeader {...header} />}
      {records.map((record) => (
        <TableRow key={record.id} record={record} />
      ))}
    </Box>
  );
}
