// The last line: a prompt, a message, or the keys to start with.
import { keyLabel, type KeyGuide } from '../state/key-guide.js';
import { menuGrid } from '../state/prompt/menu.js';
import type { Prompt } from '../state/prompt/prompt.js';
import type { ViewerState } from '../state/viewer-state.js';
import { clip, escapeText } from '#core/text/escape.js';
import { graphemes } from '#core/text/width.js';
import type { ChoicesModel, FooterModel, KeyHint, MenuModel, PromptModel } from './models.js';
import { cached } from '#core/cached.js';
import { shownText } from '../state/message.js';
import { promptText } from './prompt-line.js';

/** Combining marks take characters but no cells. */
const CHARACTERS_PER_CELL = 4;

/** A label for each command, by its id. */
type HintLabels = Readonly<Record<string, string>>;

const TREE_HINTS: HintLabels = {
  help: 'help',
  expand: 'open',
  search: 'search',
  table: 'table',
  lens: 'lens',
  evaluate: 'evaluate',
  pick: 'pick',
  quit: 'quit',
};
const LENS_HINTS: HintLabels = {
  help: 'help',
  'next-lens': 'next lens',
  'pan-down': 'scroll',
  search: 'search',
  back: 'tree',
  pick: 'pick',
  quit: 'quit',
};
const TABLE_HINTS: HintLabels = {
  help: 'help',
  sort: 'sort',
  group: 'group',
  figure: 'figure',
  filter: 'filter',
  'hide-column': 'hide',
  undo: 'undo',
  table: 'tree',
  pick: 'pick',
  quit: 'quit',
};
const GROUP_HINTS: HintLabels = {
  help: 'help',
  expand: 'its records',
  sort: 'sort',
  figure: 'figure',
  undo: 'undo',
  table: 'tree',
  pick: 'pick',
  quit: 'quit',
};
const SPAN_HINTS: HintLabels = { help: 'help', group: 'day, month…', ...GROUP_HINTS };
const PAUSE_HINTS: HintLabels = {
  help: 'help',
  'step-over': 'next line',
  'step-into': 'into',
  'step-out': 'out',
  'run-to-line': 'to line',
  evaluate: 'evaluate',
  quit: 'resume',
};
const RESULT_HINTS: HintLabels = {
  help: 'help',
  name: 'name the result',
  evaluate: 'evaluate',
  pick: 'pick',
  quit: 'quit',
};
const LAST_HELP_HINTS: HintLabels = {
  search: 'search',
  'find-command': 'run by name',
  back: 'close',
};
const HELP_HINTS: HintLabels = { help: 'next page', ...LAST_HELP_HINTS };
const BUSY_HINTS: HintLabels = { back: 'cancel' };

function choicesModel({ all, index }: NonNullable<Prompt['choices']>, lines: number): ChoicesModel {
  const height = Math.max(1, lines - 1);
  const first = Math.floor(index / height) * height;
  const rows = all.slice(first, first + height).map(({ keys, description, remark }, offset) => ({
    keys: escapeText(keys),
    description: escapeText(description),
    remark: escapeText(remark),
    isChosen: first + offset === index,
  }));
  const title = all.length > 0 ? `${index + 1} of ${all.length}` : 'Nothing matches';
  return { kind: 'choices', title: lines > 1 ? title : undefined, rows, height };
}

export function menuModel(
  prompt: Prompt | undefined,
  width: number,
  height: number,
): MenuModel | undefined {
  if (!prompt || height === 0) return undefined;
  if (prompt.choices) return choicesModel(prompt.choices, height);
  if (!prompt.menu) {
    return prompt.question.preview && { kind: 'preview', line: prompt.preview ?? [] };
  }
  const { rows, cellWidth, more } = menuGrid(prompt.menu, width);
  return {
    kind: 'completions',
    rows: rows.slice(0, height),
    cellWidth,
    more: rows.length < height ? more : 0,
  };
}

function promptModel({ question, editor }: Prompt, width: number): PromptModel {
  const limit = width * CHARACTERS_PER_CELL;
  const after = editor.after.slice(0, limit);
  const caret = graphemes(after)[0] ?? '';
  const hint = question.offer
    ? `${question.offer}  (Enter takes this, Tab edits it)`
    : question.hint;
  return {
    kind: 'prompt',
    label: escapeText(question.label),
    before: promptText(editor.before.slice(-limit)),
    caret: promptText(caret || ' '),
    after: promptText(after.slice(caret.length)),
    hint: editor.text === '' ? escapeText(clip(hint ?? '', limit)) : undefined,
  };
}

function hintLabelsFor({ helpPage, jobs, tab }: ViewerState, hasNextPage: boolean): HintLabels {
  if (helpPage !== undefined) return hasNextPage ? HELP_HINTS : LAST_HELP_HINTS;
  if (jobs.bars().length > 0) return BUSY_HINTS;
  if (tab.lens.mode !== 'hidden') return LENS_HINTS;
  if (tab.list?.isTable) {
    const { query, columns } = tab.list.result;
    if (!query.isGrouped) return TABLE_HINTS;
    return columns.current?.groupedBy?.span ? SPAN_HINTS : GROUP_HINTS;
  }
  if (tab.source.stop?.canStep) return PAUSE_HINTS;
  return tab.latestResults.length > 0 ? RESULT_HINTS : TREE_HINTS;
}

function keyHint(key: string, text: string): KeyHint {
  return { key: escapeText(keyLabel(key)), text: escapeText(text) };
}

/** The keys that can complete a key sequence that starts with `prefix`. */
function continuations(guide: KeyGuide, prefix: string): KeyHint[] {
  return guide
    .flatMap(({ commands }) => commands)
    .flatMap(({ keys, hint, description }) =>
      keys
        .filter((key) => key.startsWith(`${prefix} `))
        .map((key) => keyHint(key, hint ?? description)),
    );
}

/** The same model for the same hints, so that the line is not drawn again at each key. */
const hintModels = new WeakMap<KeyGuide, Map<HintLabels, FooterModel>>();

function hintsModel(guide: KeyGuide, labels: HintLabels): FooterModel {
  const known = cached(hintModels, guide, () => new Map<HintLabels, FooterModel>());
  return cached(known, labels, () => {
    const commands = guide.flatMap((group) => group.commands);
    const hints = Object.entries(labels).flatMap(([id, text]) => {
      const key = commands.find((each) => each.id === id)?.keys[0];
      return key === undefined ? [] : keyHint(key, text);
    });
    return { kind: 'hints', hints, mayOmit: true };
  });
}

export function footerModel(
  state: ViewerState,
  guide: KeyGuide,
  hasNextPage: boolean,
  height: number,
): FooterModel {
  const { prompt, message, typed, size } = state;
  if (prompt) return promptModel(prompt, size.columns);
  if (message) {
    return { kind: 'message', text: shownText(message), height, isError: message.isError };
  }
  if (typed.prefix !== '') return { kind: 'hints', hints: continuations(guide, typed.prefix) };
  return hintsModel(guide, hintLabelsFor(state, hasNextPage));
}
