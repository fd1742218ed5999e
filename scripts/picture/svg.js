// Draws the screen of a terminal emulator as SVG.
const CELL_WIDTH = 8.4;
const LINE_HEIGHT = 18;
const MARGIN = 12;

export const DARK = {
  background: '#1e1f26',
  foreground: '#e2e4ea',
  colours: ['#1e1f26', '#ff7b72', '#7ee08a', '#e8c66a', '#79b8ff', '#d9a5ff', '#66d6e0', '#e2e4ea'],
};

export const LIGHT = {
  background: '#ffffff',
  foreground: '#24292f',
  colours: ['#24292f', '#cf222e', '#116329', '#8a6100', '#0550ae', '#8250df', '#1b7c83', '#6e7781'],
};

const escape = (text) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const left = (column) => +(MARGIN + column * CELL_WIDTH).toFixed(1);

function styleOf(cell, theme) {
  return {
    colour: cell.isFgDefault() ? theme.foreground : theme.colours[cell.getFgColor() % 8],
    isBold: Boolean(cell.isBold()),
    isDim: Boolean(cell.isDim()),
    isInverse: Boolean(cell.isInverse()),
  };
}

/** Stretches of one style. A space or a character beyond ASCII ends one, to keep columns true. */
function runsOf(line, theme) {
  const runs = [];
  for (let column = 0; column < line.length; column++) {
    const cell = line.getCell(column);
    const text = cell.getChars();
    const style = styleOf(cell, theme);
    if (text.trim() === '' && !style.isInverse) continue;
    const last = runs.at(-1);
    const continues =
      last?.column + last?.cells === column &&
      /^[!-~]+$/.test(last.text + text) &&
      JSON.stringify(last.style) === JSON.stringify(style);
    if (continues) Object.assign(last, { text: last.text + text, cells: last.cells + 1 });
    else runs.push({ column, cells: cell.getWidth(), text, style });
  }
  return runs;
}

function drawRun({ column, cells, text, style }, row, theme) {
  const top = MARGIN + row * LINE_HEIGHT;
  const width = +(cells * CELL_WIDTH).toFixed(1);
  const box = `<rect x="${left(column)}" y="${top}" width="${width}" height="${LINE_HEIGHT}" fill="${style.colour}" shape-rendering="crispEdges"/>`;
  const attributes = [
    `x="${left(column)}" y="${top + 13.5}"`,
    `fill="${style.isInverse ? theme.background : style.colour}"`,
    cells > 1 && `textLength="${width}"`,
    style.isBold && 'font-weight="bold"',
    style.isDim && 'opacity=".6"',
  ];
  return `${style.isInverse ? box : ''}<text ${attributes.filter(Boolean).join(' ')}>${escape(text)}</text>`;
}

export function screenToSvg({ cols, rows, buffer }, theme) {
  const lines = Array.from({ length: rows }, (_, row) =>
    runsOf(buffer.active.getLine(buffer.active.baseY + row), theme)
      .map((run) => drawRun(run, row, theme))
      .join(''),
  );
  const size = `width="${left(cols) + MARGIN}" height="${rows * LINE_HEIGHT + 2 * MARGIN}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14">
<rect ${size} rx="8" fill="${theme.background}"/>
${lines.join('\n')}
</svg>
`;
}
