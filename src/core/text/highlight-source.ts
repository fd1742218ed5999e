import type { Token } from 'acorn';
import { library } from '../runtime/libraries.js';
import { escapeCode } from './escape.js';
import type { Colors, Tone } from './theme.js';

// Words that the tokenizer takes for names, TypeScript's among them.
const SOFT_KEYWORD =
  /^(?:abstract|as|async|await|enum|implements|interface|let|of|private|protected|public|readonly|satisfies|static|yield)$/;

const TONES_BY_LABEL: Record<string, Tone> = {
  string: 'string',
  template: 'string',
  '`': 'string',
  num: 'number',
  regexp: 'regexp',
  true: 'boolean',
  false: 'boolean',
  null: 'null',
};

/** The tokenizer restarts after each error, on a copy of the rest, so restarts are limited. */
const MAX_RESTARTS = 200;

interface Mark {
  readonly start: number;
  readonly end: number;
  readonly tone?: Tone;
}

function toneOf({ type, start, end }: Token, text: string): Tone | undefined {
  const isProperty = text[start - 1] === '.' && text[start - 2] !== '.';
  if (isProperty) return undefined;
  const isSoftKeyword = type.label === 'name' && SOFT_KEYWORD.test(text.slice(start, end));
  return TONES_BY_LABEL[type.label] ?? (type.keyword || isSoftKeyword ? 'keyword' : undefined);
}

/** Tokens and comments in order. Invalid JavaScript, such as a decorator's `@`, is skipped. */
function* marksOf(source: string): Generator<Mark, void> {
  const { tokenizer } = library('acorn');
  let offset = 0;
  for (let restarts = 0; restarts < MAX_RESTARTS && offset < source.length; restarts++) {
    const base = offset;
    const text = source.slice(base);
    const comments: Mark[] = [];
    const onComment = (_isBlock: boolean, _text: string, start: number, end: number) => {
      comments.push({ start: base + start, end: base + end, tone: 'muted' });
      offset = base + end;
    };
    try {
      for (const token of tokenizer(text, { ecmaVersion: 'latest', onComment })) {
        yield* comments.splice(0);
        offset = base + token.end;
        yield { start: base + token.start, end: offset, tone: toneOf(token, text) };
      }
      offset = source.length;
    } catch {
      offset += source.slice(offset).search(/\S|$/) + 1;
    }
    yield* comments;
  }
}

/** JavaScript or TypeScript as coloured, escaped lines, made as they are asked for. */
export function* highlightSource(lines: readonly string[], colors: Colors): Generator<string> {
  const source = lines.join('\n');
  const marks = marksOf(source);
  let mark = marks.next().value;
  let position = 0;
  for (const line of lines) {
    const lineEnd = position + line.length;
    let painted = '';
    while (mark && mark.start < lineEnd) {
      const start = Math.max(mark.start, position);
      const end = Math.min(mark.end, lineEnd);
      const text = escapeCode(source.slice(start, end));
      painted += escapeCode(source.slice(position, start));
      painted += mark.tone ? colors[mark.tone](text) : text;
      position = Math.max(position, end);
      if (mark.end > lineEnd) break;
      mark = marks.next().value;
    }
    yield painted + escapeCode(source.slice(position, lineEnd));
    position = lineEnd + 1;
  }
}
