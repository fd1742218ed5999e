import type { ReactElement } from 'react';
import type { ChoiceModel, ChoicesModel, MenuModel } from '../models/models.js';
import { fitLine, span, withTone, type Line } from '#core/text/spans.js';
import { padText } from '#core/text/width.js';
import { helpLine } from './help.js';
import { StyledLine } from './styled.js';

const DESCRIPTION_WIDTH = 48;

function choiceLine({ keys, description, remark, isChosen }: ChoiceModel): Line {
  const padded = padText(`${description} `, DESCRIPTION_WIDTH);
  const line = [...helpLine({ kind: 'command', keys, description: padded }), span(remark, 'muted')];
  return isChosen ? withTone(line, 'cursor') : line;
}

function choicesLines({ title, rows, height }: ChoicesModel, width: number): Line[] {
  const lines = Array.from({ length: height }, (_, index) => {
    const row = rows[index];
    return row ? choiceLine(row) : [];
  });
  if (title === undefined) return lines;
  return [[span(`── ${title} `.padEnd(width, '─'), 'muted')], ...lines];
}

export function menuLines(menu: MenuModel, width = 0): Line[] {
  if (menu.kind === 'choices') return choicesLines(menu, width);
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
  /** A prompt's choices or completions, or the preview of its result. */
  readonly menu: MenuModel;
  readonly width: number;
}

export function Menu({ menu, width }: MenuProps): ReactElement {
  return (
    <>
      {menuLines(menu, width).map((line, index) => (
        <StyledLine key={index} line={fitLine(line, width)} />
      ))}
    </>
  );
}
