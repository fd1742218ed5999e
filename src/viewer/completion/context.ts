// Finds what surrounds the cursor in an expression. The text is unfinished, so a parser would fail.

export interface OpenCall {
  /** The expression before the parenthesis, such as `users.get`. */
  readonly callee: string;
  readonly argument: number;
}

export interface CursorContext {
  /** The member chain that ends at the cursor or at the open string: `a.b[0].c`. */
  readonly chain: string;
  /** The innermost call that is still open. */
  readonly call?: OpenCall;
  /** The expression before the bracket, if the cursor is inside `[`. */
  readonly subscripted?: string;
  /** The string that the cursor is inside. */
  readonly string?: { readonly quote: string; readonly start: number };
}

interface Level {
  readonly bracket: string;
  readonly before: string;
  chainStart: number;
  argument: number;
}

function endOfString(text: string, start: number): number {
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === '\\') index++;
    else if (text[index] === text[start]) return index;
  }
  return -1;
}

export function contextAt(text: string): CursorContext {
  const levels: Level[] = [{ bracket: '', before: '', chainStart: 0, argument: 0 }];
  let string: CursorContext['string'];
  for (let index = 0; index < text.length && !string; index++) {
    const character = text[index]!;
    const level = levels.at(-1)!;
    if ('\'"`'.includes(character)) {
      const end = endOfString(text, index);
      if (end < 0) string = { quote: character, start: index + 1 };
      else index = end;
    } else if ('([{'.includes(character)) {
      const before = text.slice(level.chainStart, index);
      levels.push({ bracket: character, before, chainStart: index + 1, argument: 0 });
    } else if (')]}'.includes(character)) {
      if (levels.length > 1) levels.pop();
    } else if (!/[\w$.#\x80-\uffff]/.test(character) && !text.startsWith('?.', index)) {
      level.chainStart = index + 1;
      if (character === ',') level.argument++;
    }
  }
  const { bracket, before, chainStart, argument } = levels.at(-1)!;
  return {
    chain: text.slice(chainStart, string ? string.start - 1 : undefined).replace(/^\.{3}/, ''),
    call: bracket === '(' && before !== '' ? { callee: before, argument } : undefined,
    subscripted: bracket === '[' && before !== '' ? before.replace(/\?\.$/, '') : undefined,
    string,
  };
}

/** `a.b.c` as `a.b` and `c`. A lone name has no owner. */
export function splitMember(chain: string): { owner?: string; name: string } {
  const member = /^(.*?)\??\.([\w$#\x80-\uffff]*)$/s.exec(chain);
  return member ? { owner: member[1]!, name: member[2]! } : { name: chain };
}
