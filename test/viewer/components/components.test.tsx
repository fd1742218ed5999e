import { stripVTControlCharacters } from 'node:util';
import { Box, Text } from 'ink';
import { render } from 'ink-testing-library';
import { expect, test } from 'vitest';
import { span } from '#core/text/spans.js';
import { createPalette, DEFAULT_THEME } from '#core/text/theme.js';
import { Footer } from '#viewer/components/footer.js';
import { Gutter } from '#viewer/components/gutter.js';
import { Header } from '#viewer/components/header.js';
import { Help } from '#viewer/components/help.js';
import { LensPane, LensTitle } from '#viewer/components/lens-pane.js';
import { Menu } from '#viewer/components/menu.js';
import { PromptLine } from '#viewer/components/prompt-line.js';
import { StatusLine } from '#viewer/components/status-line.js';
import { PaletteContext } from '#viewer/components/styled.js';
import { TabBar } from '#viewer/components/tab-bar.js';
import { TablePane } from '#viewer/components/table-pane.js';
import { TreePane } from '#viewer/components/tree-pane.js';
import { Marker, RowKey, RowValue, TreeRow } from '#viewer/components/tree-row.js';
import { promptLine } from '#viewer/models/prompt-line.js';

const PALETTE = createPalette({ ...DEFAULT_THEME, match: 'yellow' }, 'full');

/** The frame, with each coloured part written as `<tone:text>`. */
function draw(element, tones = []) {
  const { lastFrame, unmount } = render(
    <PaletteContext value={PALETTE}>
      <Box flexDirection="column" width={40}>
        {element}
      </Box>
    </PaletteContext>,
  );
  let frame = lastFrame();
  unmount();
  for (const tone of tones) {
    // Ink may write a style's codes apart or together.
    const start = `\x1b\\[${PALETTE[tone].replaceAll(';', '(?:;|m\x1b\\[)')}m`;
    frame = frame.replace(new RegExp(`${start}([^\x1b]*)`, 'g'), `<${tone}:$1>`);
  }
  return stripVTControlCharacters(frame);
}

const inText = (element, tones) => draw(<Text>{element}|</Text>, tones);

const ROW = {
  id: '1',
  hints: [],
  indent: 2,
  marker: [span('▸ ', 'muted')],
  key: [span('user', 'key')],
  value: [span(': '), span('"ann"', 'string')],
};

test('Gutter shows hints, and one mark: selection before cursor before pin', () => {
  const hints = [
    { key: '@', availability: 'some' },
    { key: '(', availability: 'none' },
    { key: '.', availability: 'error' },
  ];
  expect(inText(<Gutter width={4} hints={hints} isCursor />)).toBe('@ !▌|');
  expect(inText(<Gutter width={4} isCursor isSelected />)).toBe('   ●|');
  expect(inText(<Gutter width={1} isPinned />)).toBe('↑|');
  expect(inText(<Gutter width={0} isCursor />)).toBe('|');
});

test('Marker stands after the indent', () => {
  expect(inText(<Marker indent={4} marker={ROW.marker} />)).toBe('    ▸ |');
});

test('RowKey shows the cursor, around any match', () => {
  const text = [span('us', 'key'), span('er', 'match')];
  expect(inText(<RowKey text={text} isCursor />, ['match', 'cursor'])).toBe(
    '<cursor:us><match:er>|',
  );
  expect(inText(<RowKey text={ROW.key} isSelected />, ['selected'])).toBe('<selected:user>|');
});

test('RowValue keeps its colours', () => {
  expect(inText(<RowValue text={ROW.value} />, ['string'])).toBe(': <string:"ann">|');
});

test('TreeRow marks only the first line of a wrapped row', () => {
  const cursor = { ...ROW, isCursor: true };
  expect(draw(<TreeRow row={cursor} gutterWidth={1} />, ['cursor'])).toBe(
    '▌  ▸ <cursor:user>: "ann"',
  );
  expect(draw(<TreeRow row={{ ...cursor, isContinuation: true }} gutterWidth={1} />)).not.toContain(
    '▌',
  );
});

test('TreePane stacks its rows', () => {
  const rows = [
    { ...ROW, isPinned: true },
    { ...ROW, id: '2', indent: 4, isSelected: true },
  ];
  expect(draw(<TreePane pane={{ width: 30, gutterWidth: 1, rows }} />)).toBe(
    '↑  ▸ user: "ann"\n●    ▸ user: "ann"',
  );
});

test('TablePane has a header above its records, and the cursor on one cell', () => {
  const cells = (...texts) =>
    texts.map((text, index) => ({ text: [span(text)], isCursor: index === 1 }));
  const records = [{ id: '7', key: '7', isCursor: true, cells: cells('ann ', ' 3') }];
  const pane = { width: 30, header: { keyWidth: 1, cells: cells('name', 'ms') }, records };
  expect(draw(<TablePane pane={pane} />, ['cursor'])).toBe('    name  ms\n▌7  ann   <cursor: 3>');
});

test('TabBar lights the active tab', () => {
  const tabs = [
    { index: 0, text: ' 1 a ' },
    { index: 1, text: ' 2 b ', isActive: true },
  ];
  expect(draw(<TabBar tabs={tabs} />, ['cursor'])).toBe(' 1 a <cursor: 2 b >');
});

test('Header cuts the title for the badges', () => {
  const header = { title: 'x'.repeat(50), badges: [{ text: '2 selected', tone: 'selected' }] };
  expect(draw(<Header header={header} width={40} />)).toBe(` scry ${'x'.repeat(21)}… 2 selected`);
});

test('LensTitle keeps the current lens in sight', () => {
  const title = { names: ['Pretty', 'Inspect', 'JSON'], currentIndex: 2, place: ' 5/9' };
  expect(draw(<LensTitle title={title} width={16} />, ['cursor'])).toBe(
    '…pect <cursor: JSON > 5/9',
  );
});

test('LensPane has its title above its lines', () => {
  const pane = {
    width: 10,
    title: { names: ['Text'], currentIndex: 0, place: '' },
    lines: [[span('a')], [], [span('b')]],
  };
  expect(
    draw(<LensPane pane={pane} />)
      .split('\n')
      .map((line) => line.trim()),
  ).toEqual(['Text', 'a', '', 'b']);
});

test('PromptLine keeps the caret in sight, and shows its hint while empty', () => {
  const prompt = { label: '/', before: 'abcdefghij', caret: 'k', after: 'lm' };
  expect(draw(<PromptLine prompt={prompt} width={8} />)).toBe('…ghijklm');
  expect(promptLine(prompt, 8)).toEqual({
    line: expect.arrayContaining([{ text: 'k', sgr: '4' }]),
    column: 5,
  });
  expect(
    draw(<PromptLine prompt={{ ...prompt, before: '', caret: ' ', hint: 'text' }} width={8} />),
  ).toBe('/ text');
});

test('Footer shows an error, or hints', () => {
  expect(
    draw(<Footer footer={{ kind: 'message', text: 'No', height: 1, isError: true }} width={20} />, [
      'error',
    ]),
  ).toBe('<error: No>');
  const hints = [
    { key: '?', text: 'help' },
    { key: 'q', text: 'quit' },
  ];
  expect(draw(<Footer footer={{ kind: 'hints', hints }} width={12} />)).toBe(' ? help  q …');
});

test('Menu lights the chosen candidate, and counts the rest', () => {
  const menu = {
    kind: 'completions',
    cellWidth: 4,
    more: 3,
    rows: [[{ text: 'a' }, { text: 'b', isChosen: true }]],
  };
  expect(draw(<Menu menu={menu} width={20} />, ['cursor'])).toBe(' a  <cursor: b  >\n and 3 more');
});

test('StatusLine keeps the end of a long path', () => {
  const status = { path: '$.users[3].address.city', facts: ['string', '2/2'] };
  expect(draw(<StatusLine status={status} width={24} />)).toBe('…ress.city string · 2/2 ');
});

test('StatusLine keeps the start of a long notice, apart from the path', () => {
  const status = { path: '$.packages.a', facts: ['allowed comments (see --strict)', 'string'] };
  expect(draw(<StatusLine status={status} width={40} />)).toBe(
    ' $.packages.a allowed comment… · string ',
  );
});

test('Footer leaves out whole hints that do not fit, and keeps the last', () => {
  const hints = ['help', 'sort', 'pick', 'quit'].map((text) => ({ key: text[0], text }));
  const footer = { kind: 'hints', hints, mayOmit: true } as const;
  expect(draw(<Footer footer={footer} width={28} />).trimEnd()).toBe(' h help  s sort  q quit');
});

test('Help sets its columns side by side', () => {
  const columns = [
    [
      { kind: 'heading', text: 'Move' },
      { kind: 'command', keys: 'j', description: 'on' },
    ],
    [{ kind: 'heading', text: 'Tabs' }],
  ];
  expect(draw(<Help page={{ width: 40, columnWidth: 20, columns }} />)).toBe(
    ' Move                Tabs\n   j             on',
  );
});
