import { messageOf } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { ContinuationLine, Key, Needle, Node } from '#core/tree/node.js';
import { amended, faultNode, indexKey } from '#core/tree/nodes.js';
import type { RecordFile } from '#core/tree/record-file.js';
import { COLOR_CODE_START, withoutColorCodes } from '../color-codes.js';
import type { IndexedJson } from '../json/indexed-json.js';
import type { JsonChildren } from '../json/json-children.js';
import { jsonNode } from '../parse-text.js';
import { holdsNeedle } from '../records/needles.js';
import type { Records } from '../records/record-list.js';
import { stringNode } from '../nodes/string-node.js';
import { ACCESS_KEYS, ACCESS_MARKS } from './access-line.js';
import { LEVELS, NUMBERED_LEVELS, SYSLOG_LEVELS } from './levels.js';
import { MAX_LINE_LENGTH, recordInLine } from './log-line.js';
import { levelName, logSummary, lineSummary } from './summary.js';
import { ADDED_KEYS } from './added-fields.js';
import type { AliasedNode } from '#core/search/search.js';
import { lineFields } from './text-line.js';
import { stackTraceOf, MAX_TRACE_LINE_LENGTH } from './stack-trace.js';

/** About how many bytes of a text row make one tree row. The index counts the line as one row. */
const BYTES_PER_ROW = 16;

const ADDED_KEY_NAMES = Object.values(ADDED_KEYS)
  .map((name) => `_${name}`)
  .join('\n');
const LEVEL_NAMES = [...LEVELS.keys()].join('\n');

/** A line of text, which queries can also ask for its time, level, prefix and message. */
function lineNode(key: Key, text: string): Node {
  const summary: Node['summary'] = (_isOpen, room) => {
    const fields = lineFields(text);
    return fields && lineSummary(fields, room);
  };
  return Object.assign(stringNode(key, text), { summary, lineFields: () => lineFields(text) });
}

function withSummary(record: Node, isMerged: boolean): Node {
  if (record.kind !== 'object') return record;
  return amended<AliasedNode>(record, {
    summary: (isOpen, room) => (isOpen ? undefined : logSummary(record, room, isMerged)),
    get alias() {
      return levelName(record);
    },
  });
}

/** Adds the bytes behind derived text: a level's number, an access line's marks, colour codes. */
function needleInBytes(needle: Needle): Needle {
  const numbers = [...NUMBERED_LEVELS].filter(([, name]) => holdsNeedle(name, needle));
  const levels = numbers.flatMap(([number]) =>
    [':', ': ', ' : '].map((colon) => `level"${colon}${number}`),
  );
  for (const [number, name] of SYSLOG_LEVELS.entries()) {
    if (holdsNeedle(name, needle)) levels.push(`PRIORITY":"${number}`, `PRIORITY" : "${number}`);
  }
  const marks = holdsNeedle(ACCESS_KEYS.join('\n'), needle) ? ACCESS_MARKS : [];
  return {
    texts: [...needle.texts, ...levels, ...marks, COLOR_CODE_START],
    ignoreCase: needle.ignoreCase || holdsNeedle(LEVEL_NAMES, needle),
  };
}

/** The top-level values of JSON Lines, with each text row replaced by the record in it. */
export class LogRecords implements Records {
  readonly #document: IndexedJson;
  readonly #lines: JsonChildren;
  readonly #isMerged: boolean;

  constructor(document: IndexedJson, lines: JsonChildren, isMerged: boolean) {
    this.#isMerged = isMerged;
    this.#document = document;
    this.#lines = lines;
  }

  get count(): number {
    return this.#lines.count;
  }

  get valueCount(): number {
    return this.#lines.valueCount;
  }

  get growing(): boolean {
    return this.#lines.growing;
  }

  get weight(): Records['weight'] {
    const { index } = this.#document;
    const hiddenRows = index.hasTextRows ? index.position / BYTES_PER_ROW : 0;
    return [index.position, index.extent(index.top)!.rows + hiddenRows];
  }

  get file(): RecordFile | undefined {
    const { file } = this.#lines;
    return file && { ...file, layout: { kind: 'log' } };
  }

  /** Absent once there is text, whose rows the index has not counted. */
  get rowsBefore(): Records['rowsBefore'] {
    return this.#document.index.hasTextRows ? undefined : (index) => this.#lines.rowsBefore(index);
  }

  at(index: number): Node {
    if (index >= this.valueCount) return this.#lines.at(index);
    try {
      return withSummary(this.read(index), this.#isMerged);
    } catch (error) {
      return faultNode(indexKey(index), messageOf(error));
    }
  }

  continuationOf(index: number): ContinuationLine[] {
    const mayHaveTrace = this.#document.index.hasTextRows || this.#isMerged;
    return mayHaveTrace ? stackTraceOf(this, index, this.#isMerged) : [];
  }

  lineAt(index: number): string | undefined {
    if (index >= this.valueCount || !this.#document.index.isTextRow(index)) return undefined;
    return withoutColorCodes(this.#lines.at(index).text(MAX_TRACE_LINE_LENGTH));
  }

  read(index: number): Node {
    const line = this.#lines.read(index);
    if (!this.#document.index.isTextRow(index)) return line;
    const written = line.text(MAX_LINE_LENGTH);
    if (written.length > MAX_LINE_LENGTH) return line;
    const text = withoutColorCodes(written);
    const json = recordInLine(text);
    const record = json === undefined ? undefined : jsonNode(json, line.key);
    return record ?? lineNode(line.key, text);
  }

  catchUp(): void {
    this.#document.indexer.catchUp();
  }

  grown(): Promise<void> {
    return this.#lines.grown();
  }

  *seek(needle: Needle, from: number, direction: 1 | -1): Task<number> {
    const mayBeAddedKey = this.#document.index.hasTextRows && holdsNeedle(ADDED_KEY_NAMES, needle);
    if (!mayBeAddedKey) return yield* this.#lines.seek(needleInBytes(needle), from, direction);
    return from >= 0 && from < this.count ? from : -1;
  }
}
