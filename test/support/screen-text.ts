// A screen's models as lines of spans, one pane after the other and nothing cut.
import { span } from '#core/text/spans.js';
import { helpLine } from '#viewer/components/help.js';
import { menuLines } from '#viewer/components/menu.js';

const HINT_MARKS = { none: ' ', error: '!', slow: '?' };

function rowLine(row, gutterWidth) {
  const hints = row.hints.map(({ key, availability }) => HINT_MARKS[availability] ?? key).join('');
  const mark = (row.isSelected && '●') || (row.isCursor && '▌') || (row.isPinned && '↑') || ' ';
  const gutter = (row.isContinuation ? '' : hints + mark).padStart(gutterWidth);
  return [span(gutter + ' '.repeat(row.indent)), ...row.marker, ...row.key, ...row.value];
}

function tableLines({ header, records }) {
  const spansOf = (cells) => cells.flatMap(({ text }) => [span('  '), ...text]);
  const lines = records.map(({ isSelected, isCursor, key, cells }) => [
    span(`   ${(isSelected && '●') || (isCursor && '▌') || ' '}${key}`),
    ...spansOf(cells),
  ]);
  return header
    ? [[span(' '.repeat(4 + header.keyWidth)), ...spansOf(header.cells)], ...lines]
    : lines;
}

export function paneLines(pane) {
  if (pane.kind === 'tree') return pane.rows.map((row) => rowLine(row, pane.gutterWidth));
  if (pane.kind === 'table') return tableLines(pane);
  if (pane.kind === 'help') return pane.columns.flat().map(helpLine);
  const { title, lines } = pane;
  return title ? [[span(` ${title.names.join('  ')} ${title.place}`)], ...lines] : lines;
}

function footerText(footer) {
  if (footer.kind === 'message') return ` ${footer.text}`;
  if (footer.kind === 'hints') {
    return footer.hints.map(({ key, text }) => ` ${key} ${text} `).join('');
  }
  return footer.label + footer.before + footer.caret + (footer.hint ?? footer.after);
}

export function screenLines({ header, tabs, panes, menu, status, footer }) {
  const badges = header?.badges.map(({ text }) => ` ${text} `).join('');
  const lineOf = (text) => (text ? [[span(text)]] : []);
  return [
    ...lineOf(
      header && ` scry ${header.title}${header.caller ? `  ${header.caller}` : ''}${badges}`,
    ),
    ...lineOf(tabs?.map(({ text }) => text).join('')),
    ...panes.flatMap(paneLines),
    ...(menu ? menuLines(menu) : []),
    ...lineOf(status && ` ${status.path} ${status.facts.join(' · ')} `),
    ...lineOf(footer && footerText(footer)),
  ];
}
