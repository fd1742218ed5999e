// Parses INI and similar formats as sections of strings. A repeated key or section is an array.
import { ROOT_KEY } from '#core/tree/nodes.js';
import { Pacer, type Parsed, type TextOptions, type Parsing } from '../format.js';
import { lineEnd, withUnixLineBreaks } from '../lines.js';
import { valueNode, type Member, type Value } from '../value-tree.js';
import { dialectOf, type Dialect } from './ini-dialects.js';
import { StrayLines } from './stray-lines.js';

const SECTION = /^\[(.+?)\]\s*([#;].*)?$/;
const SECTION_BEFORE_SETTING = /^\[(?:"(?:\\.|[^"\\])*"|[^\]"])+\]\s*(?=\w)/;

interface SourceLine {
  readonly start: number;
  readonly indent: number;
  /** Trimmed, and with its continuations. */
  readonly content: string;
  /** How many blank lines lie between it and the line before. */
  readonly blankLines: number;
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
  add(written: string, value: Value, lastKeyWins = false): void {
    const isListed = written.endsWith('[]');
    const key = isListed ? written.slice(0, -2) : written;
    const position = this.#positions.get(key) ?? this.members.length;
    const earlier = this.members[position]?.value;
    this.#positions.set(key, position);
    if (earlier?.kind === 'array') {
      earlier.members!.push({ value });
    } else if (earlier && lastKeyWins && !isListed) {
      // Both are shown, and marked as duplicates.
      this.members.push({ key, value });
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
function* sourceLines(text: string, dialect: Dialect): Generator<SourceLine> {
  const { comment, joiner, keepsIndent, keepsTrailingSpace } = dialect;
  const trimEnd = (line: string) => (keepsTrailingSpace ? line : line.trimEnd());
  let blankLines = 0;
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = lineEnd(text, start);
    const line = text.slice(start, end);
    let part = trimEnd(line.trimStart());
    if (part === '') blankLines++;
    if (part === '' || comment.test(part)) continue;
    let content = '';
    while (joiner !== undefined && endsInBackslash(part)) {
      if (dialect.endsInComment?.(content + part)) break;
      content += joiner === '' ? part.slice(0, -1) : part.slice(0, -1).trimEnd() + joiner;
      do {
        const next = text.slice(end + 1, lineEnd(text, end + 1));
        end += 1 + next.length;
        part = trimEnd(keepsIndent ? next : next.trimStart());
      } while (dialect.skipsCommentsInside && comment.test(part));
    }
    content = trimEnd(content + part);
    const indent = line.search(/\S/);
    const [section] =
      (dialect.allowsSettingAfterSection && SECTION_BEFORE_SETTING.exec(content)) || [];
    if (section) yield { start, indent, content: section, blankLines };
    yield { start, indent, content: content.slice(section?.length), blankLines };
    blankLines = 0;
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
  for (const { start, indent, content, blankLines } of sourceLines(text, dialect)) {
    if (pacer.isDue(start)) yield start;
    const [, name, comment] = (dialect.hasSections && SECTION.exec(content)) || [];
    const isSetting = name !== undefined || /^[\w.-]+ ?=(?!=)/.test(content);
    const continuesAll = dialect.continuesByIndent === 'all';
    if (last && indent > last.indent && (continuesAll || !isSetting || last.isList)) {
      const lineBreaks = '\n'.repeat(continuesAll ? 1 + blankLines : 1);
      last.value.text += last.value.text === '' ? content : lineBreaks + content;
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
    const [key, written] = dialect.split(note ? content.slice(0, end).trimEnd() : content) ?? [];
    if (key === undefined) {
      section.members.push(strays.add(start, content));
    } else if (written === undefined) {
      section.add(key, { kind: 'boolean', text: 'true', note }, dialect.lastKeyWins);
    } else {
      const value = { kind: 'string' as const, text: written, note };
      section.add(key, value, dialect.lastKeyWins);
      if (dialect.continuesByIndent) last = { indent, value, isList: written === '' };
    }
  }
  return {
    root: valueNode({ kind: 'object', members: top.members }, ROOT_KEY),
    assumptions: strays.notice === undefined ? [] : [strays.notice],
    rejection: rejection ?? strays.notice,
  };
}
