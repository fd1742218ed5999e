import type { ReactElement } from 'react';
import { fitLineEnd, lineWidth, padLine, plainText, span } from '../text/spans.js';
import type { Bar } from '../screen/index.js';
import { StyledLine } from './styled-line.js';

/** A solid bar. Both parts keep their ends when cut: the last key of a path, and the position. */
export function StatusLine({ bar, width }: { bar: Bar; width: number }): ReactElement {
  const forLeft = Math.min(lineWidth(bar.left), Math.ceil(width / 3));
  const right = fitLineEnd(bar.right, width - forLeft);
  const room = width - lineWidth(right);
  const text = plainText([...padLine(fitLineEnd(bar.left, room), room), ...right]);
  return <StyledLine line={[span(text, 'cursor')]} />;
}
