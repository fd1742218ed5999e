import type { ReactElement } from 'react';
import type { StatusModel } from '../screen/models.js';
import { fitLineEnd, lineWidth, padLine, plainText, span } from '../text/spans.js';
import { StyledLine } from './styled.js';

interface StatusLineProps {
  readonly status: StatusModel;
  /** Both parts keep their ends when cut: the last key of the path, and the position. */
  readonly width: number;
}

/** A solid bar, with the path on the left and the facts on the right. */
export function StatusLine({ status, width }: StatusLineProps): ReactElement {
  const path = [span(` ${status.path}`)];
  const forPath = Math.min(lineWidth(path), Math.ceil(width / 3));
  const facts = fitLineEnd([span(` ${status.facts.join(' · ')} `)], width - forPath);
  const room = width - lineWidth(facts);
  const text = plainText([...padLine(fitLineEnd(path, room), room), ...facts]);
  return <StyledLine line={[span(text, 'cursor')]} />;
}
