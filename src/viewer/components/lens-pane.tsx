import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { LensPaneModel, LensTitleModel } from '../models/models.js';
import { fitLine, fitLineEnd, lineWidth, padLine, span } from '#core/text/spans.js';
import { StyledLine } from './styled.js';

interface LensTitleProps {
  readonly title: LensTitleModel;
  /** Where the names do not fit, the current one stays in sight. */
  readonly width: number;
}

export function LensTitle({
  title: { names, currentIndex, place },
  width,
}: LensTitleProps): ReactElement {
  const all = names.map((name, index) =>
    span(` ${name} `, index === currentIndex ? 'cursor' : 'muted'),
  );
  const throughCurrent = all.slice(0, currentIndex + 1);
  const room = width - place.length;
  const shown =
    lineWidth(throughCurrent) < room ? fitLine(all, room) : fitLineEnd(throughCurrent, room);
  return <StyledLine line={fitLine([...padLine(shown, room), span(place, 'muted')], width)} />;
}

interface LensPaneProps {
  /** The lines of the lens's text that are in view. */
  readonly pane: LensPaneModel;
}

export function LensPane({ pane: { title, lines, width } }: LensPaneProps): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0} width={width}>
      {title && <LensTitle title={title} width={width} />}
      {lines.map((line, index) => (
        <StyledLine key={index} line={line} />
      ))}
    </Box>
  );
}
