// A program's messages are untrusted. Each is validated here before the screen shows or acts on it.
import type { ToScreen } from './protocol.js';

type Fields = Readonly<Record<string, unknown>>;

const isText = (value: unknown) => typeof value === 'string';

function isCaret(caret: unknown): boolean {
  const { column, row } = (caret ?? { column: 0, row: 0 }) as Fields;
  return [column, row].every((each) => Number.isSafeInteger(each) && (each as number) >= 0);
}

function isRequest({ action, text, program, file, line, command, name }: Fields): boolean {
  if (action === 'copy') return isText(text);
  if (action === 'pipe') return isText(command);
  if (action === 'save') return isText(name);
  const isProgram = program === 'pager' || program === 'editor';
  const isPlace = isText(file) && (line === undefined || Number.isSafeInteger(line));
  return action === 'open' && isProgram && isPlace;
}

export function isToScreen(message: unknown): message is ToScreen {
  const fields = (message ?? {}) as Fields;
  const hasId = Number.isSafeInteger(fields.id);
  switch (fields.type) {
    case 'take':
      return Number.isSafeInteger(fields.pid);
    case 'frame':
      return Array.isArray(fields.lines) && fields.lines.every(isText) && isCaret(fields.caret);
    case 'data':
      return hasId && isText(fields.text);
    case 'request':
      return hasId && isRequest(fields);
    case 'cancel':
      return hasId;
    default:
      return ['release', 'bell', 'suspend', 'message'].includes(fields.type as string);
  }
}

/** Keeps the text and its styles, and replaces every other control character. */
export function sanitizeLine(line: string): string {
  return line.replace(/\x1b(?!\[[\d;]*m)|[\x00-\x1a\x1c-\x1f\x7f-\x9f]/g, '?');
}
