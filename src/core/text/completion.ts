/** Each candidate can replace the text from `start` to the cursor. */
export interface Completion {
  readonly start: number;
  readonly candidates: readonly string[];
}

/** `gOPN` fits `getOwnPropertyNames`, and `u_n` fits `user_name`. */
function fitsInitials(name: string, typed: string): boolean {
  const split = (text: string) => text.split(/(?=[A-Z])|_/);
  const words = split(name);
  const parts = split(typed);
  return parts.length > 1 && parts.every((part, index) => words[index]?.startsWith(part));
}

/** The names that match by prefix; if none, by initials; if none, by prefix ignoring case. */
export function matchNames(names: Iterable<string>, typed: string): string[] {
  const unique = [...new Set(names)];
  const tests = [
    (name: string) => name.startsWith(typed),
    (name: string) => fitsInitials(name, typed),
    (name: string) => name.toLowerCase().startsWith(typed.toLowerCase()),
  ];
  return tests.map((test) => unique.filter(test)).find((found) => found.length > 0) ?? [];
}

export function commonPrefix([first = '', ...rest]: readonly string[]): string {
  let length = first.length;
  for (const other of rest) while (!other.startsWith(first.slice(0, length))) length--;
  return first.slice(0, length);
}
