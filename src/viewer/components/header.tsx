import { Box } from 'ink';
import { memo } from 'react';
import type { HeaderModel } from '../models/models.js';
import { fitLine, lineWidth, span } from '#core/text/spans.js';
import { StyledLine } from './styled.js';

interface HeaderProps {
  readonly header: HeaderModel;
  /** Where both do not fit, the title on the left is cut before the badges on the right. */
  readonly width: number;
}

function isSameHeader(a: HeaderProps, b: HeaderProps): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export const Header = memo(function Header({ header, width }: HeaderProps) {
  const { title, caller, badges } = header;
  const left = [
    span(' scry ', 'accent'),
    span(title, 'type'),
    span(caller ? `  ${caller}` : '', 'muted'),
  ];
  const right = fitLine(
    badges.flatMap((badge) => [span(' '), badge, span(' ')]),
    width - 1,
  );
  return (
    <Box justifyContent="space-between" flexShrink={0}>
      <StyledLine line={fitLine(left, width - lineWidth(right))} />
      {right.length > 0 && <StyledLine line={right} />}
    </Box>
  );
}, isSameHeader);
