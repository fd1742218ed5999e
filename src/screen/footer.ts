// The last line: a prompt, a message, or the keys to start with.
import { clip, escapeText } from '../text/escape.js';
import { fitLine, fitLineEnd, lineWidth, span, type Line } from '../text/spans.js';
import { fitText, graphemes, padText, textWidth } from '../text/width.js';
import { keyLabel, keymapFor } from '../commands/index.js';
import type { Menu, Prompt } from '../state/prompt.js';
import type { Viewer } from '../viewer/viewer.js';

const MENU_ROWS = 4;
const WIDEST_CANDIDATE = 38;

function candidateLines({ candidates, chosen }: Menu, width: number): Line[] {
  const texts = candidates.map((each) => fitText(escapeText(each), WIDEST_CANDIDATE));
  const cell = texts.reduce((widest, text) => Math.max(widest, textWidth(text)), 0) + 2;
  const abreast = Math.max(1, Math.floor(width / cell));
  const perPage = abreast * MENU_ROWS;
  const first = Math.floor(Math.max(0, chosen) / perPage) * perPage;
  const lines: Line[] = [];
  for (let start = first; start < Math.min(texts.length, first + perPage); start += abreast) {
    const row = texts.slice(start, start + abreast);
    lines.push(
      row.map((text, offset) =>
        span(padText(` ${text}`, cell), start + offset === chosen ? 'cursor' : 'accent'),
      ),
    );
  }
  const hidden = texts.length - first - perPage;
  return hidden > 0 ? [...lines, [span(` and ${hidden} more`, 'muted')]] : lines;
}

/** The lines that a prompt puts above the status: its completions, or its preview. */
export function menuLines(prompt: Prompt | undefined, width: number): Line[] {
  if (prompt?.menu) return candidateLines(prompt.menu, width);
  return prompt?.question.preview ? [prompt.preview ?? []] : [];
}

function promptLine({ question, editor }: Prompt, width: number): Line {
  const after = editor.after.slice(0, width * 4);
  const caret = graphemes(after)[0] ?? '';
  const start = [
    span(escapeText(question.label), 'accent'),
    span(escapeText(editor.before.slice(-width * 4))),
    span(escapeText(caret || ' '), 'cursor'),
  ];
  const rest =
    editor.text === ''
      ? span(escapeText(question.hint ?? ''), 'muted')
      : span(escapeText(after.slice(caret.length)));
  const room = Math.max(1, width - Math.min(lineWidth([rest]), Math.floor(width / 4)));
  return fitLine([...fitLineEnd(start, room), rest], width);
}

type Hints = Record<string, string>;

const TREE_HINTS: Hints = {
  help: 'help',
  expand: 'open',
  search: 'search',
  lens: 'lens',
  evaluate: 'evaluate',
  pick: 'pick',
  quit: 'quit',
};
const LENS_HINTS: Hints = {
  help: 'help',
  'next-lens': 'next lens',
  'pan-down': 'scroll',
  search: 'search',
  back: 'tree',
  pick: 'pick',
  quit: 'quit',
};

function hintsFor(viewer: Viewer): Hints {
  if (viewer.helpPage !== undefined) return { help: 'next page', back: 'close' };
  if (viewer.jobs.bars().length > 0) return { back: 'cancel' };
  return viewer.tab.lens.mode === 'hidden' ? TREE_HINTS : LENS_HINTS;
}

function hintLine(viewer: Viewer): Line {
  const { groups, commands } = keymapFor(viewer.tab.settings);
  const entry = (key: string, text: string) => [
    span(` ${escapeText(keyLabel(key))}`, 'accent'),
    span(` ${text} `, 'muted'),
  ];
  if (viewer.pendingKeys !== '') {
    const following = [...commands].filter(([keys]) => keys.startsWith(`${viewer.pendingKeys} `));
    return following.flatMap(([keys, { description }]) =>
      entry(keys, escapeText(description.replace('copy the ', ''))),
    );
  }
  const all = groups.flatMap((group) => group.commands);
  return Object.entries(hintsFor(viewer)).flatMap(([id, text]) => {
    const key = all.find((each) => each.id === id)?.keys[0];
    return key === undefined ? [] : entry(key, text);
  });
}

export function footerLine(viewer: Viewer): Line {
  const { prompt, message, size } = viewer;
  if (prompt) return promptLine(prompt, size.columns);
  if (!message) return hintLine(viewer);
  return [span(` ${escapeText(clip(message.text, 1000))}`, message.isError ? 'error' : undefined)];
}
