// Finds the time, level, prefix and message in a line of text. The line itself stays a string.
import type { LineFields } from '#core/tree/node.js';
import { LEVELS, SYSLOG_LEVELS } from './levels.js';
import { STAMP_OR_CLOCK } from './times.js';
import { matchAt } from './match-at.js';

export const LINE_FIELD_NAMES: readonly unknown[] = ['time', 'level', 'prefix', 'message'];

/** The time and the level lie within this many characters and words of a line's start. */
const MAX_HEADING_LENGTH = 300;
const MAX_HEADING_WORDS = 8;

/** What a tool that joins several programs' output adds: `web-1  | ` or `[pod/api] `. */
const SOURCE = /^(?:([^\s|]\S*) +\|(?: |$)|(\[Nest\] \d+(?= +- )|\[[^\s\]]+\])(?: +- | |$))/;
const TIME = new RegExp(String.raw`\[?(${STAMP_OR_CLOCK})(?: #\d+)?(?:\]:?|:?(?=\s|$))`, 'y');
/** `ERROR`, `error:`, `[Error]`, `[core:error]` or `production.ERROR:`. */
const LEVEL = /\[ *(?:\w+:)?([a-z]+) *\]:?|(?:[a-z]+\.(?=[a-z]+:))?([a-z]+)(:|(?=\s|$))/iy;
const SEPARATOR = /\s*(?:(?:--? :|-{1,3}|\||:)(?:\s+|$))?/y;
const WORD = /\[[^\]]*\]:?|\([^)]*\):?|\S+/y;
/** Unlike a word of a sentence, a thread, a process or a logger has punctuation or digits. */
const PLAIN_WORD = /^\p{L}+,?$/u;

/** `update-alternatives 2025-03-01 10:00:02: …` */
const PROGRAM_BEFORE_DATE = /\w+[-_.][\w.-]+ \d{4}-\d\d-\d\d/y;

/** `ERROR:app.db:no table`, which is what Python writes by default. */
const PYTHON = /^(DEBUG|INFO|WARNING|ERROR|CRITICAL):([\w.]+):/;
/** `[2025-03-01 10:00:02,123: ERROR/MainProcess] `, as Celery writes it. */
const CELERY = /^\[([\d-]+ [\d:,]+): ([A-Z]+)\/([\w-]+)\] ?/;
/** `E0304 10:00:01.123456`, as in Kubernetes. */
const GLOG = /^([IWEF])(\d{4} \d\d:\d\d:\d\d\.\d+) +/;
const GLOG_LEVELS: Record<string, string> = { I: 'INFO', W: 'WARNING', E: 'ERROR', F: 'FATAL' };
/** Ruby's logger puts the level's first letter before the time. */
const RUBY_START = /^[DIWEFA], (?=\[\d)/;
const SYSLOG_PRIORITY = /^<(\d{1,3})>(?:1 )?/;
/** `box sshd[7]: `, or without a process id `box kernel: `. */
const SYSLOG_TAG = /([\w.-]+ [\w./@()-]+\[\d+\]|[a-z][\w.-]* [\w./@-]+):(?: |$)/y;
/** zap writes the logger and the caller between tabs. */
const TABBED_NAMES = /^(?:\S+\t)+/;

/** A level's name is also a common word, so it counts only in capitals or with punctuation. */
function levelAt(text: string, at: number, followsTime: boolean) {
  const [written, bracketed, bare, colon] = matchAt(LEVEL, text, at) ?? [];
  const level = bracketed ?? bare;
  if (level === undefined || !LEVELS.has(level.toUpperCase())) return undefined;
  const end = at + written!.length;
  if (/^(?:log|http)$/i.test(level) && !(followsTime && (level === 'LOG' || colon))) {
    return undefined;
  }
  const isSetApart =
    colon === ':' || (followsTime && /^(?:\t| [ |-])/.test(text.slice(end, end + 2)));
  // `Error: ` starts a stack trace.
  const isLevel =
    bracketed || level === level.toUpperCase() || (isSetApart && /^[a-z]/.test(level));
  return isLevel ? { level, end } : undefined;
}

interface Heading {
  time?: string;
  level?: string;
  /** What else stands before the message, such as a thread or a logger. */
  names: string[];
  /** The index at which the message starts. */
  end: number;
}

/** Reads words until it has a time and a level. Words after the last of those are the message. */
function readHeading(text: string, start: number, isSyslog: boolean): Heading {
  const heading: Heading = { names: [], end: start };
  const words: string[] = [];
  let [at, plainWords] = [start, 0];
  function accept(end: number): void {
    heading.names.push(...words.splice(0));
    heading.end = at = end + matchAt(SEPARATOR, text, end)![0].length;
  }
  for (let count = 0; count < MAX_HEADING_WORDS && !(heading.time && heading.level); count++) {
    const time = heading.time ? null : matchAt(TIME, text, at);
    const level = heading.level ? undefined : levelAt(text, at, heading.time !== undefined);
    if (time) {
      heading.time = time[1]!;
      const end = at + time[0].length;
      const noLevelFollows = !levelAt(text, end + 1, true);
      const [tag, name] = (noLevelFollows && matchAt(SYSLOG_TAG, text, end + 1)) || [];
      const hasTag =
        name && (isSyslog || name.endsWith(']') || /^[A-Z]|\.\d{6}[+-]/.test(time[1]!));
      accept(hasTag ? end + tag!.length : end);
      if (!hasTag) continue;
      heading.names.push(name);
      // The message keeps its indentation, which marks the lines of a stack trace.
      heading.end = end + 1 + tag!.length;
      plainWords = Infinity;
    } else if (level) {
      heading.level = level.level;
      accept(level.end);
    } else {
      const [word] = matchAt(WORD, text, at) ?? [];
      if (word === undefined || heading.level) break;
      const isProgram = at === start && matchAt(PROGRAM_BEFORE_DATE, text, at) !== null;
      const isName = heading.time ? !PLAIN_WORD.test(word) : isProgram || /^[[(\d]/.test(word);
      if (!isName && (!heading.time || ++plainWords > 1)) break;
      words.push(word);
      at += word.length + matchAt(SEPARATOR, text, at + word.length)![0].length;
    }
  }
  return heading;
}

function headingOf(text: string): Heading {
  const python = PYTHON.exec(text);
  if (python) return { level: python[1]!, names: [python[2]!], end: python[0].length };
  const celery = CELERY.exec(text);
  if (celery) {
    return { time: celery[1]!, level: celery[2]!, names: [celery[3]!], end: celery[0].length };
  }
  const glog = GLOG.exec(text);
  if (glog) {
    return { level: GLOG_LEVELS[glog[1]!]!, time: glog[2]!, names: [], end: glog[0].length };
  }
  const [lead = '', priority] = SYSLOG_PRIORITY.exec(text) ?? RUBY_START.exec(text) ?? [];
  const heading = readHeading(text, lead.length, priority !== undefined);
  if (priority !== undefined) heading.level ??= SYSLOG_LEVELS[Number(priority) % 8]!;
  if (text[heading.end - 1] === '\t' && heading.level) {
    const [names = ''] = TABBED_NAMES.exec(text.slice(heading.end)) ?? [];
    heading.names.push(...names.split('\t').filter(Boolean));
    heading.end += names.length;
  }
  return heading;
}

function sourceOf(line: string): { name?: string; length: number } {
  const [written, barred, bracketed] = SOURCE.exec(line) ?? [];
  const isHeading = written === undefined || matchAt(TIME, line, 0) || levelAt(line, 0, false);
  return isHeading ? { length: 0 } : { name: barred ?? bracketed!, length: written.length };
}

/** Absent for a line that has nothing but a message. The line must have no colour codes. */
export function lineFields(line: string): LineFields | undefined {
  const source = sourceOf(line.slice(0, MAX_HEADING_LENGTH));
  const text = line.slice(source.length);
  const { time, level, names, end } = headingOf(text.slice(0, MAX_HEADING_LENGTH));
  if ((source.name ?? time ?? level) === undefined) return undefined;
  // Under a time alone, indentation is kept too.
  const indent =
    level || names.length > 0 ? '' : (/\S\s(\s+)$/.exec(text.slice(0, end))?.[1] ?? '');
  const message = indent + text.slice(end);
  // All lines of one service have the same prefix, so the other names then go to the message.
  if (source.name) {
    return { time, level, prefix: source.name, message: [...names, message].join(' ') };
  }
  return { time, level, prefix: names.join(' ') || undefined, message };
}
