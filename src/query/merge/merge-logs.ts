// `--merge`. The records of all logs are written in time order as JSON Lines, and that text is
// opened like a pipe. So the merged list may have any size, and is searched and queried as a file.
import { Readable } from 'node:stream';
import { InputError } from '#core/errors.js';
import { finish, settle, type Task } from '#core/task.js';
import { escapeText } from '#core/text/escape.js';
import type { Source } from '#core/tree/source.js';
import { DocumentSource } from '#sources/files/document-source.js';
import type { ValueNodeMaker } from '#sources/files/formats/format.js';
import { UTF_8 } from '#sources/files/input/encodings.js';
import { StreamInput } from '#sources/files/input/stream-input.js';
import { Interleaver } from './interleave.js';
import { MergedLog, type NamedSource } from './merged-log.js';

/** Up to this size, the list is merged again when a record arrives that belongs further up. */
const MAX_REMERGED_BYTES = 2 ** 24;

const NOTICES = {
  time: (names: string) => `found no times in ${names}: those records come last`,
  zone: (names: string) => `took the times in ${names} as UTC`,
  year: (names: string) => `took the times in ${names} as UTC, within the past year`,
};

/** One pass of merging, from the start of each log. */
class MergePass {
  readonly logs: readonly MergedLog[];
  latestTime = -Infinity;

  constructor(sources: readonly NamedSource[]) {
    this.logs = sources.map((source) => new MergedLog(source));
  }

  /** The records that are new, and whether one of them is older than a record before. */
  *next(): Task<{ interleaver: Interleaver; isLate: boolean }> {
    const taken = [];
    for (const log of this.logs) taken.push({ log, ...(yield* log.takeNew()) });
    const timed = taken.filter(({ log, times }) => times.length > 0 && log.missingPart !== 'time');
    const isLate = timed.some(({ times }) => times[0]! < this.latestTime);
    this.latestTime = Math.max(this.latestTime, ...timed.map(({ times }) => times.at(-1)!));
    return { interleaver: new Interleaver(taken), isLate };
  }

  /** With `follow`, a pipe that is still open is not waited for. */
  async *chunks(follow: boolean): AsyncIterable<Buffer> {
    for (const { source } of this.logs) {
      if (!follow || source.completeness !== 'open') await source.settled?.();
    }
    const { interleaver } = (await settle(this.next())).result;
    while (!interleaver.isDone) {
      yield Buffer.from((await settle(interleaver.nextBatch())).result);
      await new Promise(setImmediate);
    }
    const damaged = this.logs.find(({ source }) => source.fault !== undefined);
    if (damaged) throw new InputError(`${escapeText(damaged.name)}: ${damaged.source.fault}`);
  }
}

class MergedInput extends StreamInput {
  readonly #merging: MergePass;
  #hasLateRecords = false;

  constructor(merging: MergePass, follow: boolean) {
    super(Readable.from(merging.chunks(follow)), { encodingOf: () => UTF_8, isPipe: false });
    this.#merging = merging;
  }

  override get assumptions(): readonly string[] {
    const { logs } = this.#merging;
    // Times that all lack a zone are likely of one clock, and so in the right order.
    const areAlike = new Set(logs.map(({ missingPart }) => missingPart)).size === 1;
    const ofTimes = Object.entries(NOTICES).flatMap(([lacking, notice]) => {
      const names = logs
        .filter(({ missingPart }) => missingPart === lacking)
        .map(({ name }) => name);
      return names.length > 0 && (lacking !== 'zone' || !areAlike) ? notice(names.join(', ')) : [];
    });
    const ofLogs = logs.flatMap(({ name, source, hasAmbiguousDates }) => {
      const ofDates = hasAmbiguousDates ? ['took the month to come before the day'] : [];
      return [...ofDates, ...(source.assumptions ?? [])].map((notice) => `${name}: ${notice}`);
    });
    const ofLateRecords = this.#hasLateRecords ? ['late records were added at the end'] : [];
    return [...ofTimes, ...ofLateRecords, ...ofLogs];
  }

  /** Appends what the logs have gained. Returns false if they must be merged again. */
  extend(): boolean {
    const merging = this.#merging;
    if (!this.ended) return true;
    for (const { source } of merging.logs) source.refresh?.();
    if (merging.logs.some((log) => log.wasReplaced)) return false;
    const { interleaver, isLate } = finish(merging.next());
    if (isLate && this.bytes.size <= MAX_REMERGED_BYTES) return false;
    this.#hasLateRecords ||= isLate;
    while (!interleaver.isDone) this.bytes.append(Buffer.from(finish(interleaver.nextBatch())));
    return true;
  }
}

export function mergeLogs(
  sources: readonly NamedSource[],
  { follow, valueNode }: { follow: boolean; valueNode: ValueNodeMaker },
): Promise<Source> {
  return DocumentSource.open({
    path: undefined,
    chosen: 'log',
    named: undefined,
    strict: false,
    interpretsLines: true,
    isMerged: true,
    mayBeEmpty: true,
    follow,
    valueNode,
    openInput() {
      for (const { source } of sources) source.refresh?.();
      return new MergedInput(new MergePass(sources), follow);
    },
    onClose: () => sources.forEach(({ source }) => source.close?.()),
  });
}
