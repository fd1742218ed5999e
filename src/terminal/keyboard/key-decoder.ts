import { StringDecoder } from 'node:string_decoder';
import type { InputEvent } from '#core/input.js';

const ESC = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

/** Esc is a key if no byte follows within the first time. A partial sequence gets the second. */
const ESCAPE_WAIT_MS = 60;
const SEQUENCE_WAIT_MS = 1000;
/** A paste may stall on a bad connection, and its rest must not run as keys. */
const PASTE_WAIT_MS = 15_000;

const BY_FINAL: Record<string, string> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  M: 'enter',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
  Z: 'shift+tab',
  a: 'shift+up',
  b: 'shift+down',
  c: 'shift+right',
  d: 'shift+left',
};

const BY_NUMBER: Record<string, string> = {
  1: 'home',
  2: 'insert',
  3: 'delete',
  4: 'end',
  5: 'pageup',
  6: 'pagedown',
  7: 'home',
  8: 'end',
  11: 'f1',
  12: 'f2',
  13: 'f3',
  14: 'f4',
  15: 'f5',
  17: 'f6',
  18: 'f7',
  19: 'f8',
  20: 'f9',
  21: 'f10',
  23: 'f11',
  24: 'f12',
};

const CONTROL_NAMES: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  ' ': 'space',
};

const CSI = /^\x1b\[([\x30-\x3f]*)[\x20-\x2f]*([\x40-\x7e])/;
/** rxvt ends a numbered key with a sign for its modifiers. In other sequences `$` is not the end. */
const RXVT_KEY = /^\x1b\[(\d\d?)([$^@])/;
const RXVT_MODIFIERS: Record<string, string> = { $: 'shift+', '^': 'ctrl+', '@': 'ctrl+shift+' };
const SS3 = /^\x1bO(\d*)([A-Za-z])/;
/** A mouse report of the oldest kind, and the Linux console's function keys. */
const IGNORED_SEQUENCE = /^\x1b\[(?:M[^]{3}|\[[A-E])/;
/** A reply from the terminal: OSC, DCS or APC. */
const CONTROL_STRING = /^\x1b(?:\]\d|P[\d>$+!]|_G)[^\x07\x1b]*(?:\x07|\x1b\\)/;
const UNFINISHED =
  /^\x1b(?:\[[\x30-\x3f]*[\x20-\x2f]*|\[M[^]{0,2}|\[\[|O\d*|[\]P_]|(?:\]\d|P[\d>$+!]|_G)[^\x07\x1b]*\x1b?)?$/;

function characterKey(character: string): string | undefined {
  const code = character.codePointAt(0)!;
  if (character in CONTROL_NAMES) return CONTROL_NAMES[character];
  if (code >= 1 && code <= 26) return `ctrl+${String.fromCharCode(code + 96)}`;
  return code < 0x20 || (code >= 0x80 && code < 0xa0) ? undefined : character;
}

const keyEvent = (key: string | undefined): InputEvent | undefined =>
  key === undefined ? undefined : { type: 'key', key };

function mouseEvent(parameters: string, final: string): InputEvent | undefined {
  const [button, column = 0, row = 0] = parameters.slice(1).split(';').map(Number);
  const action = ({ 0: 'click', 64: 'wheel-up', 65: 'wheel-down' } as const)[button as 0];
  if (final !== 'M' || !action || !(column > 0 && row > 0)) return undefined;
  return { type: 'mouse', action, x: column - 1, y: row - 1 };
}

function sequenceEvent(parameters: string, final: string): InputEvent | undefined {
  if (parameters.startsWith('<')) return mouseEvent(parameters, final);
  const [first = '', modifier = '1'] = parameters.split(';');
  const isPlain = first === '' || first === '1';
  const name = final === '~' ? BY_NUMBER[first] : isPlain ? BY_FINAL[final] : undefined;
  const bits = Number(modifier) - 1;
  const prefix = `${bits & 4 ? 'ctrl+' : ''}${bits & 2 ? 'alt+' : ''}${bits & 1 ? 'shift+' : ''}`;
  return keyEvent(name && prefix + name);
}

type Token = readonly [length: number, event?: InputEvent];

/** The first token of the text, or `undefined` if it is incomplete. */
function readToken(text: string, isFinal: boolean): Token | undefined {
  const character = String.fromCodePoint(text.codePointAt(0)!);
  if (character !== ESC) return [character.length, keyEvent(characterKey(character))];
  if (text.startsWith(PASTE_START)) {
    const end = text.indexOf(PASTE_END);
    if (end < 0 && !isFinal) return undefined;
    const pasted = text.slice(PASTE_START.length, end < 0 ? undefined : end);
    return [end < 0 ? text.length : end + PASTE_END.length, { type: 'paste', text: pasted }];
  }
  const rxvtKey = RXVT_KEY.exec(text);
  if (rxvtKey) {
    const name = BY_NUMBER[rxvtKey[1]!];
    return [rxvtKey[0].length, keyEvent(name && RXVT_MODIFIERS[rxvtKey[2]!] + name)];
  }
  if (UNFINISHED.test(text)) {
    if (!isFinal) return undefined;
    if (text.length > 2) return [text.length];
  }
  const ignored = IGNORED_SEQUENCE.exec(text) ?? CONTROL_STRING.exec(text);
  if (ignored) return [ignored[0].length];
  const sequence = CSI.exec(text) ?? SS3.exec(text);
  if (sequence) return [sequence[0].length, sequenceEvent(sequence[1]!, sequence[2]!)];

  const next = text.length > 1 ? String.fromCodePoint(text.codePointAt(1)!) : ESC;
  const key = characterKey(next);
  if (key === undefined || key.startsWith('ctrl+')) return [1, keyEvent('escape')];
  return [1 + next.length, keyEvent(`alt+${key}`)];
}

/** Turns the terminal's bytes into events, however they are split into chunks. */
export class KeyDecoder {
  readonly #utf8 = new StringDecoder('utf8');
  #pending = '';
  #receivedAt = 0;

  push(chunk: Uint8Array): InputEvent[] {
    this.#pending += this.#utf8.write(Buffer.from(chunk));
    this.#receivedAt = performance.now();
    return this.#decode(false);
  }

  /** Milliseconds until `flush` is due, if a sequence is unfinished. */
  get flushDueIn(): number | undefined {
    if (this.#pending === '') return undefined;
    const sequenceWait = this.#pending.startsWith(PASTE_START) ? PASTE_WAIT_MS : SEQUENCE_WAIT_MS;
    const limit = this.#pending === ESC ? ESCAPE_WAIT_MS : sequenceWait;
    return Math.max(0, this.#receivedAt + limit - performance.now());
  }

  /** Decodes an unfinished sequence without waiting for more. */
  flush(): InputEvent[] {
    return this.#decode(true);
  }

  #decode(isFinal: boolean): InputEvent[] {
    const events: InputEvent[] = [];
    while (this.#pending !== '') {
      const token = readToken(this.#pending, isFinal);
      if (!token) break;
      const [length, event] = token;
      this.#pending = this.#pending.slice(length);
      if (event) events.push(event);
    }
    return events;
  }
}
