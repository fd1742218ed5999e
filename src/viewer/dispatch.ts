// Sends an input event to the prompt, the help or a command.
import type { Command, CommandContext } from './commands/command.js';
import { keymapFor } from './commands/keymap.js';
import { helpPages } from './models/help.js';
import type { Prompt } from './state/prompt/prompt.js';
import type { ViewerState } from './state/viewer-state.js';
import type { InputEvent } from '#core/input.js';
import { handleMouse } from './mouse.js';
import { actions } from './commands/lazy-actions.js';

const NEXT_PAGE_KEYS = ['space', 'right', 'down', 'pagedown'];
const PREVIOUS_PAGE_KEYS = ['left', 'up', 'pageup'];
const CLOSING_KEYS = ['escape', 'q', 'enter'];
/** Esc and a quick next key arrive as the same bytes as that key with Alt. */
const ALT_KEY = /^alt\+(.|enter|space|tab)$/u;

/** The command that this key would complete. */
export function commandFor({ tab, typed }: ViewerState, key: string): Command | undefined {
  return keymapFor(tab.settings).commands.get(typed.followedBy(key));
}

// Each of the `press` functions returns whether it handled the key.

function pressInPrompt(state: ViewerState, prompt: Prompt, key: string): boolean {
  const { question, editor } = prompt;
  const isCancel =
    key === 'escape' || key === 'ctrl+c' || (key === 'backspace' && editor.text === '');
  if (isCancel) state.cancelPrompt();
  else if (question.takesOneKey) state.answerPrompt(key);
  else if (key === 'enter') state.answerPrompt(editor.text);
  else if (key === 'ctrl+z') state.host.suspend();
  else return prompt.press(key);
  return true;
}

/** Keys that the help does not use close it, and then do their usual work. */
function pressInHelp(state: ViewerState, context: CommandContext, key: string): boolean {
  const { helpPage: page, helpSearch } = state;
  if (page === undefined) return false;
  const id = commandFor(state, key)?.id;
  if (id === 'search') {
    actions().searchHelp(context);
    return true;
  }
  const isNext = id === 'help' || NEXT_PAGE_KEYS.includes(key);
  if (!isNext && !PREVIOUS_PAGE_KEYS.includes(key)) {
    state.showHelp(undefined);
    return CLOSING_KEYS.includes(key);
  }
  const wanted = isNext ? page + 1 : Math.max(0, page - 1);
  const { groups } = keymapFor(state.tab.settings);
  const { length } = helpPages(state, groups, state.layout().bodyHeight);
  state.showHelp(wanted < length ? wanted : undefined, helpSearch);
  return true;
}

function pressInTree(state: ViewerState, context: CommandContext, key: string): boolean {
  const { typed } = state;
  const command = commandFor(state, key);
  const isCount = typed.prefix === '' && /^\d$/.test(key) && (typed.digits !== '' || !command);
  if (isCount) {
    typed.addDigit(key);
    return true;
  }
  if (!command && keymapFor(state.tab.settings).prefixes.has(typed.followedBy(key))) {
    typed.addKey(key);
    return true;
  }
  const { count } = typed;
  typed.clear();
  command?.run(context, count);
  return command !== undefined;
}

function press(state: ViewerState, context: CommandContext, key: string): boolean {
  if (state.prompt) return pressInPrompt(state, state.prompt, key);
  return pressInHelp(state, context, key) || pressInTree(state, context, key);
}

/** `context` is that of the active tab. */
export function dispatch(state: ViewerState, context: CommandContext, event: InputEvent): void {
  state.clearMessage();
  if (event.type === 'paste') return state.prompt?.paste(event.text);
  if (event.type === 'mouse') return handleMouse(state, context, event);
  const wasKnown = press(state, context, event.key);
  const afterEscape = wasKnown ? undefined : ALT_KEY.exec(event.key)?.[1];
  if (afterEscape === undefined) return;
  press(state, context, 'escape');
  press(state, context, afterEscape);
}
