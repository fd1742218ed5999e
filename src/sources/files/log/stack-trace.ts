// The lines that belong to the record above them, such as a stack trace.
import type { Children, ContinuationLine, Node } from '#core/tree/node.js';
import { childrenOf } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import { lineFields } from './text-line.js';

/** How many rows below a record are looked at. Other services may write between its lines. */
const MAX_ROWS = 500;
const MAX_OTHER_ROWS = 20;
export const MAX_TRACE_LINE_LENGTH = 2000;
/** A trace starts within this many lines of its record. Other text just follows the record. */
const MAX_LEADING_LINES = 3;

/** An indented line, the start of an error, or PostgreSQL's details of one. */
const TRACE_LINE =
  /^(?:\s+\S|Traceback |Caused by|goroutine \d|[\w.$:]*(?:Error|Exception)\b|(?:\[\d+\] )?(?:\S+ )?(?:DETAIL|HINT|STATEMENT|CONTEXT|QUERY):)/;

/** What stands between the parts of one trace: Python's chained errors, Go's calls, Node's braces. */
const INNER_LINE = /^(?:The above exception|During handling|[\w./*()]+\(.*\)$|created by |[}\]]$)/;

interface Line {
  /** Only in a merged log. */
  readonly file?: string | undefined;
  readonly prefix?: string | undefined;
  /** Absent for a record, and for a line that has a level. */
  readonly text?: string | undefined;
}

/** `--merge` makes a record of each line of text. These are its keys, if it has no level. */
const MERGED_LINE_KEYS = ['file', 'time', 'prefix', 'message'];

function lineOf(node: Node, isMerged: boolean): Line {
  if (node.lineFields) {
    const { prefix, level, message = node.text(MAX_TRACE_LINE_LENGTH) } = node.lineFields() ?? {};
    return { prefix, text: level ? undefined : message };
  }
  // The fields that scry adds come first.
  const members = [...childrenOf(node, MERGED_LINE_KEYS.length + 1)];
  const texts = new Map(
    members.map((each) => [String(plainStep(each.key)), each.text(MAX_TRACE_LINE_LENGTH)]),
  );
  const prefix = texts.get('_prefix') ?? texts.get('prefix');
  if (!isMerged) return { prefix };
  const isLine = [...texts.keys()].every((key) => MERGED_LINE_KEYS.includes(key));
  return { file: members[0]?.text(), prefix, text: isLine ? texts.get('message') : undefined };
}

/** A line of a trace may read as logfmt too: `IllegalStateException: bad id=1 state=X`. */
function traceLineIn(written: string | undefined): Line | undefined {
  if (written === undefined) return undefined;
  const { prefix, level, message = written } = lineFields(written) ?? {};
  return !level && TRACE_LINE.test(message) ? { prefix, text: message } : undefined;
}

interface Log extends Children {
  /** The text of a row that is a line, whether or not it holds a record. */
  lineAt(index: number): string | undefined;
}

/** The lines that continue the record at `index`. */
export function stackTraceOf(records: Log, index: number, isMerged: boolean): ContinuationLine[] {
  const lineAt = (at: number) =>
    traceLineIn(records.lineAt(at)) ?? lineOf(records.at(at), isMerged);
  const own = lineAt(index);
  // An indented line is itself a part of a trace.
  if (/^\s/.test(own.text ?? '')) return [];
  const rows: ContinuationLine[] = [];
  let [confirmedCount, skippedCount, followsOtherPrefix] = [0, 0, false];
  const end = Math.min(records.count, index + 1 + MAX_ROWS);
  for (let next = index + 1; next < end && skippedCount++ < MAX_OTHER_ROWS; next++) {
    const { file, prefix, text } = lineAt(next);
    if (file !== own.file) continue;
    // A line without a prefix belongs to whichever line is above it.
    if (prefix !== undefined) followsOtherPrefix = prefix !== own.prefix;
    if (followsOtherPrefix && prefix !== undefined && own.prefix !== undefined) continue;
    const isOver = followsOtherPrefix || rows.length - confirmedCount >= MAX_LEADING_LINES;
    if (isOver || text === undefined) break;
    rows.push({ index: next, text });
    if (TRACE_LINE.test(text) || (confirmedCount > 0 && INNER_LINE.test(text))) {
      confirmedCount = rows.length;
    }
    skippedCount = 0;
  }
  return rows.slice(0, confirmedCount);
}
