import { clip, escapeText } from '#core/text/escape.js';
import { wrapWords } from '#core/text/width.js';

const MAX_MESSAGE_LENGTH = 1000;
const MAX_MESSAGE_LINES = 3;

export interface Message {
  readonly text: string;
  readonly isError: boolean;
}

export const shownText = ({ text }: Message): string => escapeText(clip(text, MAX_MESSAGE_LENGTH));

/** A long message wraps, since what was left out or not searched comes at its end. */
export function messageHeight(message: Message | undefined, columns: number): number {
  return message ? wrapWords(shownText(message), columns - 1, MAX_MESSAGE_LINES).length : 1;
}
