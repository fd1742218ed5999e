import type { ReactElement } from 'react';
import type { MenuModel } from '../models/models.js';
import { fitLine, span, type Line } from '#core/text/spans.js';
import { padText } from '#core/text/width.js';
import { StyledLine } from './styled.js';

export function menuLines(menu: MenuModel): Line[] {
  if (menu.kind === 'preview') return [menu.line];
  const { rows, cellWidth, more } = menu;
  const lines = rows.map((row) =>
    row.map(({ text, isChosen }) =>
      span(padText(` ${text}`, cellWidth), isChosen ? 'cursor' : 'accent'),
    ),
  );
  return more > 0 ? [...lines, [span(` and ${more} more`, 'muted')]] : lines;
}

interface MenuProps {
  /** A prompt's completions, or the preview of its result. */
  readonly menu: MenuModel;
  readonly width: number;
}

export function Menu({ menu, width }: MenuProps): ReactElement {
  return (
    <>
      {menuLines(menu).map((line, index) => (
        <StyledLine key={index} line={fitLine(line, width)} />
      ))}
    </>
  );
}
