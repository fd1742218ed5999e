// Finds the candidate formats for the head of a text. The parser makes the final decision: it
// rejects a guess that has a syntax error or would drop text.
import type { WholeFormatName } from '../formats/formats.js';

/** Longer lines are truncated before they are matched against a regular expression. */
export const MAX_LINE_LENGTH = 400;
const MAX_LINES = 200;

const HTML_START =
  /^\s*(?:<!--(?:(?!-->)[^]){0,4000}-->\s*){0,20}<(?:!doctype html|(?:html|head|body)[\s>])/i;
const HTML_ONLY = /<(?:br|hr|img|input|meta|link)\b[^<>]{0,400}(?<!\/)>|&nbsp;/;
const XML_PROLOGUE = /^\s*<(?:\?xml|!--|!DOCTYPE)/;
const FIRST_TAG = /^\s*<([\p{L}_][\p{L}\d_:.-]*)(\s+[^\s=<>]+\s*=\s*["']|\s*\/>|\s*>)/u;

const SECTION = /^\s*\[\[?[^[\]{}]+\]\]?\s*(?:[#;].*)?$/;
const TOML_PAIR = /^\s*(?:[\w.-]|"[^"]*"|'[^']*')+\s*=\s*(?:["'[{\d+-]|true|false|inf|nan)/;
const INI_PAIR = /^\s*[^\s=[\]]+(?: [^\s=]+){0,3}\s*(?:=|: )/;
const ENV_PAIR = /^(?:export )?([A-Za-z_][\w.]*)=/;
const UPPER_CASE_PAIR = /^(?:export )?[A-Z_][A-Z\d_]*=/;
/** A second pair on a line indicates logfmt. */
const LOGFMT = /^[\w.]+=(?:"[^"]*"|[^\s"']*) +[\w.]+=/;

const YAML_MARKER = /^(?:---(?:\s|$)|%YAML)/;
const YAML_KEY = /^(?:[\w.$/@-][\w.$/@ -]*|"[^"]*"|'[^']*'):(?:\s|$)/;
const YAML_ITEM = /^-(?:\s|$)/;
const LOG_LABEL =
  /^(?:(?:trace|debug|info|notice|warn|warning|error|fatal|note|hint|usage):\s+\S+ \S|\w*(?:Error|Exception):)/i;

const PRINTED_START =
  /^(?:(?:<ref \*\d+> )?(?:[A-Z][\w$]*(?:\(\d+\))?|\[[A-Z].{0,60}\]) [{[](?: |$|[}\]])|[{[](?: |$|'|\{'|\()|(?:OrderedDict|defaultdict|[A-Z]\w*)\((?:\w+=|[[{<]))/;

export function nonBlankLines(text: string): string[] {
  return text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
}

export function looksLikeHtml(head: string): boolean {
  return HTML_START.test(head);
}

function markupFormat(head: string): WholeFormatName | undefined {
  if (looksLikeHtml(head)) return 'html';
  if (XML_PROLOGUE.test(head)) return 'xml';
  const [, name, rest = ''] = FIRST_TAG.exec(head) ?? [];
  if (name === undefined) return undefined;
  // `<bob> hi` is a line of chat.
  const isTag = rest.trim() !== '>' || head.includes(`</${name}>`) || /^\s*<[^<>]*>\s*</.test(head);
  if (!isTag) return undefined;
  const isMarkdown = /^#+ \S|^```/m.test(head);
  const isHtml =
    !isMarkdown && HTML_ONLY.test(head) && !/<\/(?:br|hr|img|input|meta|link)>|xmlns/.test(head);
  return isHtml && /^(?:div|p|span|table|ul|form|section|a|h\d)$/.test(name) ? 'html' : 'xml';
}

function isEnv(lines: readonly string[]): boolean {
  const pairs = lines.filter((line) => ENV_PAIR.test(line));
  const upperCase = pairs.filter((line) => UPPER_CASE_PAIR.test(line));
  const isLogfmt = pairs.every((line) => LOGFMT.test(line));
  return ENV_PAIR.test(lines[0]!) && upperCase.length * 2 >= pairs.length && !isLogfmt;
}

function settingsFormats(lines: readonly string[]): WholeFormatName[] {
  if (isEnv(lines)) return ['env'];
  const content = lines.filter((line) => !/^\s*;/.test(line));
  const first = content.find((line) => !SECTION.test(line)) ?? '';
  const hasSection = content.some((line) => SECTION.test(line));
  const pairs = content.filter((line) => INI_PAIR.test(line));
  const isIni = hasSection && INI_PAIR.test(first) && pairs.some((line) => line.includes('='));
  const isToml = TOML_PAIR.test(first) && !LOGFMT.test(first);
  const mayBeIni = isIni && (SECTION.test(content[0]!) || /^[\w.-]+ ?=/.test(first));
  return [...(isToml ? ['toml' as const] : []), ...(mayBeIni ? ['ini' as const] : [])];
}

function isYaml(lines: readonly string[], hasHeading: boolean): boolean {
  const first = lines[0]!;
  if (YAML_MARKER.test(first)) return true;
  // Under a heading, a plain list is Markdown.
  if (YAML_ITEM.test(first)) {
    return !hasHeading || lines.some((line) => /^[ -]+\S+:(?: |$)/.test(line));
  }
  return YAML_KEY.test(first) && !LOG_LABEL.test(first);
}

/** The formats, of those that are parsed whole, that the head looks like. Likeliest first. */
export function candidateFormats(head: string): WholeFormatName[] {
  const markup = markupFormat(head);
  if (markup) return [markup];
  const all = nonBlankLines(head);
  const content = all.filter((line) => !/^\s*#/.test(line));
  const lines = content.slice(0, MAX_LINES).map((line) => line.slice(0, MAX_LINE_LENGTH));
  if (lines.length === 0) return [];
  const formats = settingsFormats(lines);
  if (isYaml(lines, all[0]!.startsWith('# '))) formats.push('yaml');
  if (PRINTED_START.test(lines[0]!)) formats.push('js');
  return formats;
}
