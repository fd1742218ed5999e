import { harmlessLine } from '#terminal/remote/checks.js';

/** Keeps lines, tabs and colours, and nothing else that a terminal would obey. */
export function harmlessText(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, harmlessLine);
}
