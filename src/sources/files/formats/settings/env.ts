// Parses `.env` files by dotenv's rules. That library would lose the order of the keys, and
// silently ignore repeated keys and invalid lines.
import { ROOT_KEY } from '#core/tree/nodes.js';
import { repeatedNames } from '../duplicates.js';
import { Pacer, type Parsed, type Parsing } from '../format.js';
import { lineEnd, withUnixLineBreaks, BLANK_OR_COMMENT } from '../lines.js';
import { stringValue, valueNode, type Member } from '../value-tree.js';
import { StrayLines } from './stray-lines.js';
import { lineAt } from '../../faults.js';

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)\s*/;
const LINE_REST = /[ \t]*(?:#|$)/my;

/** The end of a value in quotes, which may span lines, if only a comment follows it. */
function quotedEnd(text: string, start: number): number | undefined {
  const quote = text.charAt(start);
  if (!/["'`]/.test(quote)) return undefined;
  let found: number | undefined;
  // An escaped quote ends the value only if no later one does, as in "C:\dir\".
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    LINE_REST.lastIndex = at + 1;
    if (LINE_REST.test(text)) found = at + 1;
    if (text[at - 1] !== '\\') break;
  }
  return found;
}

function unquoted(written: string): string {
  const isQuoted = written.length > 1 && /^["'`]/.test(written) && written.endsWith(written[0]!);
  const content = isQuoted ? written.slice(1, -1) : written;
  return written.startsWith('"')
    ? content.replaceAll('\\n', '\n').replaceAll('\\r', '\r')
    : content;
}

export function* parseEnv(source: string): Parsing<Parsed> {
  const text = withUnixLineBreaks(source);
  const members: Member[] = [];
  const names: string[] = [];
  const strays = new StrayLines(text);
  /** Where a `#` first ends a value without looking like the start of a comment. */
  let cutAt: number | undefined;
  const pacer = new Pacer();
  for (let start = 0, end; start < text.length; start = end + 1) {
    if (pacer.isDue(start)) yield start;
    end = lineEnd(text, start);
    const line = text.slice(start, end);
    if (BLANK_OR_COMMENT.test(line)) continue;
    const [lead, name] = ASSIGNMENT.exec(line) ?? [];
    if (lead === undefined || name === undefined) {
      members.push(strays.add(start, line));
      continue;
    }
    const valueStart = start + lead.length;
    const valueEnd = quotedEnd(text, valueStart) ?? start + line.split('#', 1)[0]!.length;
    end = lineEnd(text, valueEnd);
    const written = text.slice(valueStart, valueEnd).trimEnd();
    const rest = text.slice(valueStart + written.length, end);
    const isCut = /^#|^\s+#[^\s#]/.test(rest);
    if (isCut) cutAt ??= valueStart;
    const note = isCut ? `ends before ${rest.trim()}` : undefined;
    members.push({ key: name, value: { ...stringValue(unquoted(written)), note } });
    names.push(name);
  }

  const [repeated] = repeatedNames(names.length, (index) => names[index]);
  const cut = cutAt === undefined ? undefined : `a # ends the value at line ${lineAt(text, cutAt)}`;
  return {
    root: valueNode({ kind: 'object', members }, ROOT_KEY),
    assumptions: [strays.notice, cut].filter((notice) => notice !== undefined),
    rejection: strays.notice ?? cut ?? (repeated && `the key ${repeated} repeats`),
  };
}
