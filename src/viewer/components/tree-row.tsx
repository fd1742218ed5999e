import { Text } from 'ink';
import { memo, type ReactElement } from 'react';
import type { RowModel } from '../models/models.js';
import { plainText, span, type Line, withTone } from '#core/text/spans.js';
import { Gutter } from './gutter.js';
import { Spans } from './styled.js';

interface MarkerProps {
  /** The cells before it, which show the row's depth. */
  readonly indent: number;
  /** `▸`, `▾`, `▹` or blank. */
  readonly marker: Line;
}

export function Marker({ indent, marker }: MarkerProps): ReactElement {
  return <Spans spans={[span(' '.repeat(indent)), ...marker]} />;
}

interface RowKeyProps {
  readonly text: Line;
  /** The cursor is shown on the key. A search match keeps its own colour inside it. */
  readonly isCursor: boolean;
  readonly isSelected: boolean;
}

export function RowKey({ text, isCursor, isSelected }: RowKeyProps): ReactElement {
  if (!isCursor && !isSelected) return <Spans spans={text} />;
  return <Spans spans={withTone(text, isCursor ? 'cursor' : 'selected')} />;
}

interface RowValueProps {
  /** The value or its preview, coloured by type. */
  readonly text: Line;
}

export const RowValue = memo(function RowValue({ text }: RowValueProps) {
  return <Spans spans={text} />;
});

interface TreeRowProps {
  /** A row that has not changed keeps its model, and is then not rendered again. */
  readonly row: RowModel;
  readonly gutterWidth: number;
}

export const TreeRow = memo(function TreeRow({ row, gutterWidth }: TreeRowProps) {
  const { isCursor, isSelected, isPinned, hints } = row;
  const marks = row.isContinuation ? {} : { isCursor, isSelected, isPinned, hints };
  // Ink gives empty text no height, and a narrow pane may have panned all of a row away.
  const isBlank =
    gutterWidth + row.indent === 0 && plainText([...row.marker, ...row.key, ...row.value]) === '';
  if (isBlank) return <Text> </Text>;
  return (
    <Text wrap="truncate">
      <Gutter width={gutterWidth} {...marks} />
      <Marker indent={row.indent} marker={row.marker} />
      <RowKey text={row.key} isCursor={isCursor} isSelected={isSelected} />
      <RowValue text={row.value} />
    </Text>
  );
});
