import { sanitizeLine } from '#terminal/remote/validate.js';

/** Keeps newlines, tabs and colours, and no other control sequence. */
export function harmlessText(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, sanitizeLine);
}
