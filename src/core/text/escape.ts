// Controls, line and paragraph separators, bidi controls, and invisible characters whose width
// terminals disagree on. With the u flag the surrogate range matches lone halves only.
const UNSAFE =
  /[\x00-\x1f\x7f-\x9f\xad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u206f\ufeff\ufff9-\ufffb\ud800-\udfff]/gu;

const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0).toString(16).padStart(4, '0');
  return SHORT_ESCAPES[character] ?? `\\u${code}`;
}

/** Makes data safe to show on one line of a terminal. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, escapeCharacter);
}

/** Like `escapeText`, but keeps line breaks. */
export function escapeLines(text: string): string {
  return text.split(/\r?\n/).map(escapeText).join('\n');
}

/** The inside of a double-quoted literal that JSON and JavaScript both read back as `text`. */
export function escapeString(text: string): string {
  return escapeText(text.replace(/["\\]/g, '\\$&'));
}

export function quote(text: string): string {
  return `"${escapeString(text)}"`;
}

/** The first `limit` UTF-16 units, or one fewer where that would split a surrogate pair. */
export function head(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const splitsPair = (text.codePointAt(limit - 1) ?? 0) > 0xffff;
  return text.slice(0, splitsPair ? limit - 1 : limit);
}

export function clip(text: string, limit: number): string {
  return text.length > limit ? `${head(text, limit)}…` : text;
}

export function isIdentifier(text: string): boolean {
  if (/^[A-Za-z_$][\w$]*$/.test(text)) return true;
  return /[^\x00-\x7f]/.test(text) && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);
}

/** Like `escapeText`, but tabs in code are indentation, and would be noise as `\t`. */
export function escapeCode(code: string): string {
  return escapeText(code.replaceAll('\t', '  '));
}
