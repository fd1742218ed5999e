import type { ReactElement } from 'react';
import type { StatusModel } from '../models/models.js';
import { fitLineEnd, lineWidth, padLine, plainText, span, type Line } from '#core/text/spans.js';
import { fitText, textWidth } from '#core/text/width.js';
import { StyledLine } from './styled.js';

const MIN_NOTICE_WIDTH = 12;

/** The first fact may be a long notice, which keeps its start when cut. */
function fitFacts([first = '', ...others]: readonly string[], width: number): Line {
  const rest = others.map((fact) => ` · ${fact}`).join('') + ' ';
  const notice = fitText(first, Math.max(MIN_NOTICE_WIDTH, width - textWidth(rest) - 1));
  return fitLineEnd([span(` ${notice}${rest}`)], width);
}

interface StatusLineProps {
  readonly status: StatusModel;
  /** Both parts keep their ends when cut: the last key of the path, and the position. */
  readonly width: number;
}

/** A solid bar, with the path on the left and the facts on the right. */
export function StatusLine({ status, width }: StatusLineProps): ReactElement {
  const path = [span(` ${status.path}`)];
  const forPath = Math.min(lineWidth(path), Math.ceil(width / 3));
  const facts = fitFacts(status.facts, width - forPath);
  const room = width - lineWidth(facts);
  const text = plainText([...padLine(fitLineEnd(path, room), room), ...facts]);
  return <StyledLine line={[span(text, 'cursor')]} />;
}
