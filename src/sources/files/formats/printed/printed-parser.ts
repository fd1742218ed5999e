// One value as `util.inspect`, a database shell or Python prints it. Nothing is ever evaluated.
import { tooDeep } from '../../faults.js';
import { LimitError, MAX_RECURSIVE_DEPTH } from '../../limits.js';
import { Cursor } from '../cursor.js';
import { Pacer, type Parsing } from '../format.js';
import { stringValue, type Member, type Value } from '../value-tree.js';
import { callValue } from './printed-calls.js';
import {
  isQuote,
  readBracketed,
  readBytes,
  readString,
  readWord,
  opaqueValue,
} from './printed-scalars.js';

const BLANKS = /\s*/y;
const CLOSERS: Record<string, string> = { '{': '}', '[': ']', '(': ')' };

/** `name:`, `[cause]:`, `[Symbol(id)]:` or `Symbol(id):`, and a keyword argument's `name=`. */
const BRACE_KEY = /([\p{L}_$#][\p{L}\d_$]*|\[?Symbol\(.{0,200}?\)\]?|\[[\w$]+\]) ?:/uy;
const LIST_KEY =
  /((?!\w*Error|[A-Z].*[^,]\n(?:.*[^,]\n){1,30} +at )[\w$]+|\[?Symbol\(.{0,200}?\)\]?|\[[\w$]+\]): (?!.*\n +at )/y;
const CALL_KEY = /(\w+)=/y;
const KEYS: Record<string, RegExp> = { '{': BRACE_KEY, '[': LIST_KEY, '(': CALL_KEY };

/** `User {`, `Map(2) {`, `Uint8Array(3) [`, `Object [Generator] {`. */
const CLASS_HEAD = /([\p{L}_$][\p{L}\d_$.]*)(?:\(\d+\))?( \[[A-Z][\w .]*\])? ?(?=[{[])/uy;
const CALL_HEAD = /(?:new )?([a-zA-Z_$][\w$.]*)(?=\()/y;
/** An argument such as `datetime.timezone.utc` or `re.I|re.M`. */
const DOTTED_NAME = /[a-zA-Z_][\w.|]*/y;
/** `[Object]`, `[Function: f]`, `[class A]`. A list in Python has no space after its `[` either. */
const OPAQUE_START =
  /(?=\[(?:class[ \]]|(?!(?:True|False|None|NaN|Infinity)\b)[A-Z_$][\w$]*(?:\]|:? |\/|\(\d+\)(?:: n| \[))))/y;
const NOTED_VALUE = /<(ref \*\d+|rejected)> /y;
const HOLE = /<(\d{1,9}) empty items?>/y;
const ELLIPSIS = /\.\.\.(?: \d+ more \w+)?/y;

/** Its argument is no value of Python's. */
const PYDANTIC_ZONE = /TzInfo\([+-]\d\d:\d\d\)/y;
/** A class, and perhaps the error's name or code: `NotFound [HttpError]`. */
const ERROR_NAME = String.raw`([\p{L}_$][\p{L}\d_$.]*)(?: \[[^\]\n]{1,80}\])?`;
/** The start of an error with a stack, and its message if that has one line. */
const ERROR_HEAD = new RegExp(String.raw`${ERROR_NAME}(?::( .*)?)?(?=\n +at )`, 'uy');
/** The same with a message of several lines, which could also be text before an error. */
const LONG_ERROR_HEAD = new RegExp(
  String.raw`${ERROR_NAME}:(.*(?:\n(?! +at |\w*Error).*){1,30})(?=\n +at )`,
  'uy',
);
const CLEAR_ERROR_NAME = /(?=[\w$.]*(?:Error|Exception)\b|[\w$]+ \[\w*Error\])/y;
/** An error without a stack: `[NotFound: no user]`. */
const BRACKETED_ERROR = new RegExp(String.raw`^\[${ERROR_NAME}: (.*)\]$`, 'u');
/** The other values that are printed in that way. */
const NO_ERROR = /^(?:\w*Function|[GS]etter|Object|Module|String|Number|Boolean|Symbol|BigInt)$/;
const STACK_LINE = /\n +(?:at |\.\.\. \d+ lines matching).*?(?=(?:,| \{)?$)/my;

/** A container's kind, from its brackets and the syntax of its members. */
function kindOf(opener: string, type: string | undefined, members: readonly Member[]) {
  if (opener !== '{') return 'array';
  if (type === 'Map' || members.some(({ key }) => typeof key === 'object')) return 'map';
  const hasItems = members.some(({ key, value }) => key === undefined && value.label !== '...');
  return hasItems || type === 'Set' ? 'set' : 'object';
}

function containerValue(opener: string, type: string | undefined, members: Member[]): Value {
  const kind = kindOf(opener, type, members);
  for (const [index, { key, value }] of members.entries()) {
    // A property of a list or a Map is shown, but has no place in its data.
    if (typeof key === 'string' && kind !== 'object') {
      members[index] = { key, value, isMetadata: true };
    } else if (key !== undefined) continue;
    else if (kind === 'map') members[index] = { key: opaqueValue('...'), value };
    else if (kind === 'object') members[index] = { key: '...', value };
  }
  return { kind, type: type ?? (opener === '(' ? 'tuple' : undefined), members };
}

/** Whether a value that starts with the character `first` is also valid JSON. */
function isValidJson({ kind }: Value, first: string): boolean {
  return first === '"' || (/^(?:number|boolean|null)$/.test(kind) && /[-\dtfn]/.test(first));
}

export class PrintedParser {
  readonly cursor: Cursor;
  /** After damage: the outermost container, with the members that were read whole. */
  partial: Value | undefined;
  /** Whether the text has syntax that a printer writes, and a typo in JSON would not explain. */
  sawNonJson = false;
  /** Whether the printer left something out. */
  isAbridged = false;

  readonly #pacer = new Pacer();

  constructor(text: string) {
    this.cursor = new Cursor(text);
  }

  *readValue(depth = 0, allowsName = false): Parsing<Value> {
    const { cursor } = this;
    if (depth > MAX_RECURSIVE_DEPTH) throw new LimitError(tooDeep(MAX_RECURSIVE_DEPTH));
    if (this.#pacer.isDue(cursor.offset)) yield cursor.offset;
    const { next } = cursor;
    const isOpaque = next === '[' && cursor.skip(OPAQUE_START);
    if (next === '{' || next === '(' || (next === '[' && !isOpaque)) {
      return yield* this.#readContainer(undefined, depth);
    }
    const scalar = isQuote(next) ? readString(cursor, depth > 0) : readWord(cursor);
    if (scalar && cursor.text.endsWith(' more characters', cursor.offset)) this.isAbridged = true;
    // Outside a container, a date before an object is a log line's time.
    const isObject = scalar?.kind === 'date' || scalar?.kind === 'regexp';
    const hasProperties = depth > 0 && isObject && cursor.skip(/ (?=\{\s)/y);
    if (hasProperties) return yield* this.#readContainer(scalar.text, depth);
    const value = scalar ?? (yield* this.#readNamed(depth, allowsName));
    this.sawNonJson ||= !isValidJson(value, next);
    return value;
  }

  /** Reads a value that starts with a name, or with an opaque one such as `[Function: f]`. */
  *#readNamed(depth: number, allowsName: boolean): Parsing<Value> {
    const { cursor } = this;
    const start = cursor.offset;
    if (cursor.next === '[') return yield* this.#readOpaque(depth);
    if (cursor.next === '<') return yield* this.#readAngled(depth);
    const [ellipsis] = cursor.match(ELLIPSIS) ?? [];
    if (ellipsis !== undefined) return this.#abridged(ellipsis);
    const [zone] = cursor.match(PYDANTIC_ZONE) ?? [];
    if (zone !== undefined) return opaqueValue(zone);
    if (cursor.skip(/b(?=["'])/y)) return readBytes(cursor, depth > 0);
    if (cursor.skip(/u(?=["'])/y)) return readString(cursor, depth > 0);

    // Inside a container there is no text but values, so any class may have a long message.
    const mayBeLong = depth > 0 || cursor.skip(CLEAR_ERROR_NAME);
    const isNameLike = mayBeLong || /[A-Z]/.test(cursor.next);
    const error =
      (isNameLike ? cursor.match(ERROR_HEAD) : undefined) ??
      (mayBeLong ? cursor.match(LONG_ERROR_HEAD) : undefined);
    if (error) return yield* this.#readError(error, depth);
    const [, name, tag = ''] = cursor.match(CLASS_HEAD) ?? [];
    if (name !== undefined) return yield* this.#readContainer(name + tag, depth);
    const [, callee] = cursor.match(CALL_HEAD) ?? [];
    if (callee !== undefined) {
      const members = yield* this.#readMembers([], depth);
      return callValue(callee, members, cursor.text.slice(start, cursor.offset));
    }
    const [word] = (allowsName && cursor.match(DOTTED_NAME)) || [];
    if (word === undefined) throw cursor.unexpected('a value');
    return opaqueValue(word);
  }

  #abridged(text: string): Value {
    this.isAbridged = true;
    return opaqueValue(text);
  }

  *#readOpaque(depth: number): Parsing<Value> {
    const { cursor } = this;
    const text = readBracketed(cursor, ']');
    const [, errorType, message] = BRACKETED_ERROR.exec(text) ?? [];
    const hasMembers = cursor.skip(/ (?=[{[])/y);
    if (errorType !== undefined && !NO_ERROR.test(errorType) && message !== 'null prototype') {
      const members = hasMembers ? yield* this.#readMembers([], depth) : [];
      return { ...containerValue('{', errorType, members), kind: 'error', text: message };
    }
    if (hasMembers) return yield* this.#readContainer(text, depth);
    const isDepthCut = /^\[(?!Function|[GS]etter|Circular)\w+\]$/.test(text) && depth > 0;
    return isDepthCut ? this.#abridged(text) : opaqueValue(text);
  }

  *#readAngled(depth: number): Parsing<Value> {
    const { cursor } = this;
    const [, note] = cursor.match(NOTED_VALUE) ?? [];
    if (note !== undefined) return { ...(yield* this.readValue(depth + 1)), note };
    const [hole, size] = cursor.match(HOLE) ?? [];
    if (hole !== undefined) return { kind: 'hole', text: hole.slice(1, -1), size: Number(size) };
    const text = readBracketed(cursor, '>');
    if (/ more bytes?>$/.test(text)) return this.#abridged(text);
    if (!/^<Buffer(?: [\da-f]{2})* ?>$/.test(text)) return opaqueValue(text);
    const members = Array.from(text.matchAll(/ ([\da-f]{2})/g), ([, hex]): Member => {
      return { value: { kind: 'number', text: String(parseInt(hex!, 16)) } };
    });
    return { kind: 'bytes', type: 'Buffer', members };
  }

  *#readError(head: RegExpExecArray, depth: number): Parsing<Value> {
    const { cursor } = this;
    while (cursor.skip(STACK_LINE));
    const written = cursor.text.slice(head.index, cursor.offset);
    // Inside a container, all lines but the first are indented further.
    const [, margin = ''] = /\n( *) {4}at /.exec(written) ?? [];
    const unindented = (text: string) => text.replaceAll(`\n${margin}`, '\n');
    const stack = unindented(written);
    const members: Member[] = [{ key: 'stack', value: stringValue(stack) }];
    if (cursor.skip(/ (?=\{)/y)) yield* this.#readMembers(members, depth);
    const message = unindented(head[2] ?? '');
    return {
      ...containerValue('{', head[1], members),
      kind: 'error',
      text: message.trim(),
    };
  }

  *#readContainer(type: string | undefined, depth: number): Parsing<Value> {
    const opener = this.cursor.next;
    const members: Member[] = [];
    try {
      yield* this.#readMembers(members, depth);
    } catch (error) {
      if (depth === 0) this.partial = containerValue(opener, type, members);
      throw error;
    }
    // `pprint` puts brackets around a long string. A tuple of one item ends in a comma: `(1,)`.
    const endsInComma = this.cursor.text[this.cursor.offset - 2] === ',';
    const isGroup = opener === '(' && members.length === 1 && !endsInComma;
    return isGroup ? members[0]!.value : containerValue(opener, type, members);
  }

  /** Reads from an opening bracket to the closing one, and adds to `members`. */
  *#readMembers(members: Member[], depth: number): Parsing<Member[]> {
    const { cursor } = this;
    const opener = cursor.next;
    const closer = CLOSERS[opener]!;
    cursor.offset++;
    for (cursor.skip(BLANKS); cursor.next !== closer; cursor.skip(BLANKS)) {
      members.push(yield* this.#readMember(opener, depth + 1));
      cursor.skip(BLANKS);
      if (cursor.next === ',') cursor.offset++;
      else if (cursor.next !== closer) throw cursor.unexpected(`',' or '${closer}'`);
    }
    cursor.offset++;
    return members;
  }

  *#readMember(opener: string, depth: number): Parsing<Member> {
    const { cursor } = this;
    const start = cursor.offset;
    const isCall = opener === '(';
    const [, name] = cursor.match(KEYS[opener]!) ?? [];
    if (name !== undefined) {
      this.sawNonJson = true;
      cursor.skip(BLANKS);
      return { key: name, value: yield* this.readValue(depth, isCall) };
    }
    const first = yield* this.readValue(depth, isCall);
    const end = cursor.offset;
    const [, separator] = cursor.match(opener === '{' ? / ?(:|=>)\s*/y : /(:) /y) ?? [];
    if (separator === undefined) return { value: first };
    const value = yield* this.readValue(depth);
    if (separator === '=>') return { key: first, value };
    const isString = first.kind === 'string' && first.label === undefined;
    return { key: isString ? first.text : cursor.text.slice(start, end), value };
  }
}
