// Parses INI and similar formats as sections of strings. A repeated key or section is an array.
import { ROOT_KEY } from '#core/tree/nodes.js';
import { Pacer, type Parsed, type TextOptions, type Parsing } from '../format.js';
import { lineEnd, withUnixLineBreaks } from '../lines.js';
import { valueNode, type Member, type Value } from '../value-tree.js';
import { dialectOf, type Dialect } from './ini-dialects.js';
import { StrayLines } from './stray-lines.js';

const SECTION = /^\[(.+?)\]\s*([#;].*)?$/;

interface SourceLine {
  readonly start: number;
  readonly indent: number;
  /** Trimmed, and with its continuations. */
  content: string;
}

/** The last value, which lines that are indented more than its key continue. */
interface OpenValue {
  readonly indent: number;
  readonly value: { text: string };
  /** Whether the key's own line had no value. */
  readonly isList: boolean;
}

class Section {
  readonly members: Member[] = [];
  readonly #positions = new Map<string, number>();

  /** `key[]` is an array even if it occurs once. */
  add(written: string, value: Value): void {
    const isListed = written.endsWith('[]');
    const key = isListed ? written.slice(0, -2) : written;
    const position = this.#positions.get(key) ?? this.members.length;
    const earlier = this.members[position]?.value;
    this.#positions.set(key, position);
    if (earlier?.kind === 'array') {
      earlier.members!.push({ value });
    } else if (earlier || isListed) {
      const members = (earlier ? [earlier, value] : [value]).map((item) => ({ value: item }));
      this.members[position] = { key, value: { kind: 'array', members } };
    } else {
      this.members[position] = { key, value };
    }
  }
}

/** The index of the first `;` or `#` between spaces and outside quotes, or else the end. */
function commentStart(line: string): number {
  for (const { 0: found, index } of line.matchAll(/"[^"]*"|(?<=\s)[;#](?=\s)/g)) {
    if (found.length === 1) return index;
  }
  return line.length;
}

function endsInBackslash(line: string): boolean {
  let count = 0;
  while (line[line.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

/** The lines that are neither blank nor comments, with backslash continuations joined. */
function* sourceLines(
  text: string,
  { comment, joiner, keepsIndent }: Dialect,
): Generator<SourceLine> {
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = lineEnd(text, start);
    const line = text.slice(start, end);
    let part = line.trim();
    if (part === '' || comment.test(part)) continue;
    let content = '';
    while (joiner !== undefined && endsInBackslash(part) && end < text.length) {
      content += joiner === '' ? part.slice(0, -1) : part.slice(0, -1).trimEnd() + joiner;
      const next = text.slice(end + 1, lineEnd(text, end + 1));
      end += 1 + next.length;
      part = keepsIndent ? next.trimEnd() : next.trim();
    }
    yield { start, indent: line.search(/\S/), content: (content + part).trimEnd() };
  }
}

export function* parseIni(source: string, { fileName, isGuess }: TextOptions): Parsing<Parsed> {
  const text = withUnixLineBreaks(source);
  const dialect = dialectOf(fileName, text);
  const strays = new StrayLines(text);
  const top = new Section();
  let section = top;
  let rejection: string | undefined;
  let last: OpenValue | undefined;
  const pacer = new Pacer();
  for (const { start, indent, content } of sourceLines(text, dialect)) {
    if (pacer.isDue(start)) yield start;
    const [, name, comment] = (dialect.hasSections && SECTION.exec(content)) || [];
    // Settings are often indented for style, so one continues only a key that has no value.
    const isSetting = name !== undefined || /^[\w.-]+ ?=(?!=)/.test(content);
    if (last && indent > last.indent && (!isSetting || last.isList)) {
      last.value.text += last.value.text === '' ? content : `\n${content}`;
      continue;
    }
    last = undefined;
    if (name !== undefined) {
      if (comment && /^#\d/.test(comment)) rejection ??= `${comment} would be dropped`;
      section = new Section();
      top.add(name.trim(), { kind: 'object', members: section.members });
      continue;
    }
    // If the format is a guess, a trailing comment stays in the value, since it might be data.
    const end = dialect.hasTrailingComments && !isGuess ? commentStart(content) : content.length;
    const note = content.slice(end) || undefined;
    const [key, written] = dialect.split(content.slice(0, end).trimEnd()) ?? [];
    if (key === undefined) {
      section.members.push(strays.add(start, content));
    } else if (written === undefined) {
      section.add(key, { kind: 'boolean', text: 'true', note });
    } else {
      const value = { kind: 'string' as const, text: written, note };
      section.add(key, value);
      if (dialect.continuesByIndent) last = { indent, value, isList: written === '' };
    }
  }
  return {
    root: valueNode({ kind: 'object', members: top.members }, ROOT_KEY),
    assumptions: strays.notice === undefined ? [] : [strays.notice],
    rejection: rejection ?? strays.notice,
  };
}
