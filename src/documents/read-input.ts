import { InputError } from '../support/errors.js';
import { holdsOnlyDamage } from './faults.js';
import { detectFormat, HEAD_BYTES } from './formats/detect.js';
import type { ValueNodeMaker } from './formats/format.js';
import { isIndexed, wholeFormat, type FormatName } from './formats/formats.js';
import { readRange } from './input/bytes.js';
import type { Input } from './input/input.js';
import { JsonReading } from './json/json-reading.js';
import type { Dialect } from './json/scan.js';
import { readWhole } from './read-whole.js';
import type { Reading } from './reading.js';

/** How long a stream that is not JSON gets to end, before it is shown as lines for the time being. */
const GRACE_MS = 250;

export class EmptyInput extends InputError {
  constructor() {
    super('is empty');
  }
}

export interface ReadOptions {
  /** The format that the user chose, and the one that the file's name says. */
  readonly chosen: FormatName | undefined;
  readonly named: FormatName | undefined;
  readonly strict: boolean;
  readonly valueNode: ValueNodeMaker;
}

export interface Opened {
  readonly reading: Reading;
  /** For a format told from part of a stream: whether all of it says otherwise. */
  readonly wasMisjudged?: () => Promise<boolean>;
}

function isBlank({ bytes }: Input): boolean {
  return bytes.size <= HEAD_BYTES && readRange(bytes, 0, HEAD_BYTES).toString().trim() === '';
}

async function readJson(input: Input, dialect: Dialect, guesses: string[] = []): Promise<Reading> {
  const reading = new JsonReading(input, dialect, guesses);
  while (!reading.hasRoot && reading.progress) await reading.progressed();
  const { fault } = reading;
  if (reading.hasRoot && (fault === undefined || !holdsOnlyDamage(reading.root))) return reading;
  await reading.close();
  throw fault === undefined ? new EmptyInput() : new InputError(fault);
}

function readLines(input: Input, assumption = 'read line by line'): Promise<Reading> {
  return readJson(input, { linesUntilText: 0 }, [assumption]);
}

async function readAs(input: Input, format: FormatName, options: ReadOptions): Promise<Reading> {
  if (!isIndexed(format)) return readWhole(input, format, options.valueNode);
  return readJson(input, { linesUntilText: format === 'json' ? 2 : 0, strict: options.strict });
}

async function readAsGuessed(input: Input, format: FormatName, options: ReadOptions) {
  if (format === 'json') return readJson(input, { linesUntilText: options.named ? 2 : 1 });
  if (format === 'jsonl') return readLines(input);
  const { title } = wholeFormat(format);
  // Logs and prose often begin like YAML, TOML or CSV. Only parsing them tells.
  const mayBeText = format === 'yaml' || format === 'toml' || format === 'csv';
  try {
    const parsed = await readWhole(input, format, options.valueNode);
    if (mayBeText && parsed.fault !== undefined) throw new InputError(parsed.fault);
    return { ...parsed, assumptions: [`assumed ${title}`, ...(parsed.assumptions ?? [])] };
  } catch (error) {
    if (!mayBeText || !(error instanceof InputError)) throw error;
    const [reason] = error.message.split('\n', 1);
    return readLines(input, `not read as ${title}: ${reason}`);
  }
}

async function endOrGrace(input: Input): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const grace = new Promise<'over'>((resolve) => (timer = setTimeout(resolve, GRACE_MS, 'over')));
  while (!input.ended && (await Promise.race([input.arrival(), grace])) !== 'over');
  clearTimeout(timer);
}

/** Chooses the format and reads as far as the first screen needs. */
export async function readInput(input: Input, options: ReadOptions): Promise<Opened> {
  while (!input.ended && isBlank(input)) await input.arrival();
  if (isBlank(input)) throw input.failure ? new InputError(input.failure) : new EmptyInput();

  const { chosen, named, strict } = options;
  const certain = named === 'json' ? undefined : named;
  const known = chosen ?? (strict ? 'json' : certain);
  if (known) return { reading: await readAs(input, known, options) };

  const detect = () => detectFormat(input.bytes, input.ended, named === 'json');
  let format = detect();
  if (!input.ended && format !== 'json') {
    await endOrGrace(input);
    format = detect();
  }
  if (input.ended) return { reading: await readAsGuessed(input, format, options) };

  const forNow = isIndexed(format) || format === 'v8' ? format : 'jsonl';
  const wasMisjudged = async () => {
    // Damage stops a reading early, but may be JSON5, which takes all of the stream to tell.
    await endOrGrace(input);
    const better = detect();
    return better !== forNow && (input.ended || isIndexed(better));
  };
  try {
    return { reading: await readAsGuessed(input, forNow, options), wasMisjudged };
  } catch (error) {
    if (await wasMisjudged()) return readInput(input, options);
    throw error;
  }
}
