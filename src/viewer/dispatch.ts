// From an input event to what it does.
import type { InputEvent } from '../support/input.js';
import { keymapFor } from '../commands/index.js';
import { handleMouse } from './mouse.js';
import type { Prompt } from '../state/prompt.js';
import { helpPages } from '../screen/help.js';
import type { Viewer } from './viewer.js';

const LONGEST_COUNT = 15;

function pressInPrompt(viewer: Viewer, prompt: Prompt, key: string): boolean {
  const { question, editor } = prompt;
  const isCancel =
    key === 'escape' || key === 'ctrl+c' || (key === 'backspace' && editor.text === '');
  if (isCancel) {
    viewer.prompt = undefined;
    question.onCancel?.();
  } else if (key === 'enter' || question.takesOneKey) {
    viewer.prompt = undefined;
    prompt.history?.add(editor.text);
    viewer.jobs.holdKeys();
    question.onSubmit(question.takesOneKey ? key : editor.text);
  } else if (key === 'ctrl+z') viewer.host.suspend();
  else return prompt.press(key);
  return true;
}

/** Keys that mean nothing to the help close it and do their usual work. */
function pressInHelp(viewer: Viewer, page: number, key: string): boolean {
  const isNext = keymapFor(viewer.tab.settings).commands.get(key)?.id === 'help';
  const step = isNext || ['space', 'right', 'down', 'pagedown'].includes(key) ? 1 : -1;
  if (step === 1 || ['left', 'up', 'pageup'].includes(key)) {
    const next = Math.max(0, page + step);
    viewer.helpPage = next < helpPages(viewer).length ? next : undefined;
    return true;
  }
  viewer.helpPage = undefined;
  return ['escape', 'q', 'enter'].includes(key);
}

function pressInTree(viewer: Viewer, key: string): boolean {
  const { commands, prefixes } = keymapFor(viewer.tab.settings);
  const { count, pendingKeys } = viewer;
  if (pendingKeys === '' && /^\d$/.test(key) && (count !== '' || !commands.has(key))) {
    viewer.count = (count + key).slice(0, LONGEST_COUNT);
    return true;
  }
  const sequence = pendingKeys === '' ? key : `${pendingKeys} ${key}`;
  const command = commands.get(sequence);
  if (!command && prefixes.has(sequence)) {
    viewer.pendingKeys = sequence;
    return true;
  }
  viewer.count = viewer.pendingKeys = '';
  command?.run(viewer, count === '' ? undefined : Number(count));
  return command !== undefined;
}

function press(viewer: Viewer, key: string): boolean {
  if (viewer.prompt) return pressInPrompt(viewer, viewer.prompt, key);
  if (viewer.helpPage !== undefined && pressInHelp(viewer, viewer.helpPage, key)) return true;
  return pressInTree(viewer, key);
}

export function dispatch(viewer: Viewer, event: InputEvent): void {
  viewer.message = undefined;
  if (event.type === 'paste') viewer.prompt?.paste(event.text);
  else if (event.type === 'mouse') handleMouse(viewer, event);
  else if (!press(viewer, event.key) && /^alt\+(?:.|enter|space|tab)$/u.test(event.key)) {
    // Esc and a quick next key arrive as the same bytes as that key with Alt.
    press(viewer, 'escape');
    press(viewer, event.key.slice('alt+'.length));
  }
}
