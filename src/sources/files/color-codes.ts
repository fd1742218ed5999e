export const COLOR_CODE_START = '\x1b[';

/** The sequences that set a style, and the one that clears the rest of a line. */
const COLOR_CODE = /\x1b\[[\d;]*[mK]/g;

export function withoutColorCodes(text: string): string {
  return text.replace(COLOR_CODE, '');
}
