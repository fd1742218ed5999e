// What `--print` and `--lens` write, apart from where it goes.
import { findLens, type Settings } from '#config/settings.js';
import { printLens } from '#lens/print.js';
import { lensApplies } from '#lens/run.js';
import { traitsOf } from '#lens/traits.js';
import type { Tab } from '../state/tab.js';
import { InputError, UsageError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { escapeLines } from '#core/text/escape.js';
import { unknownName } from '#core/text/suggest.js';
import type { ColorMode } from '#core/text/theme.js';
import { locate } from '#core/tree/locate.js';
import { parsePath } from '#core/tree/parse-path.js';
import { Row } from '#core/tree/row.js';
import { describeThrown } from '#sources/values/index.js';
import { writeAs } from '#query/output/write.js';
import type { ResultNode } from '#query/lists.js';
import { WriteReport } from '#core/write/report.js';
import { failurePlace } from '#sources/values/failure-place.js';

/** Where the text is going. */
export interface Destination {
  readonly width: number;
  readonly mode: ColorMode;
  readonly isTerminal: boolean;
  /** CSV is written without the guard against formulas. */
  readonly rawCells?: boolean | undefined;
}

/** JSON and CSV may hold C1 controls and bidi overrides, which a terminal must not get raw. */
export function* escapedFor(
  { isTerminal }: Pick<Destination, 'isTerminal'>,
  pieces: Iterable<string>,
): Iterable<string> {
  for (const piece of pieces) yield isTerminal ? escapeLines(piece) : piece;
}

function* lensText(
  name: string,
  row: Row,
  { settings }: Tab,
  destination: Destination & { readonly report: WriteReport },
): Task<Iterable<string>> {
  const lens = findLens(settings.lenses, name);
  if (!lens) {
    throw new UsageError(
      unknownName(
        'lens',
        name,
        settings.lenses.map((each) => each.name),
      ),
    );
  }
  const failure = (error: unknown) =>
    error instanceof InputError
      ? error
      : new InputError(
          `the ${lens.name} lens failed: ${describeThrown(error)}${failurePlace(error)}`,
        );
  function* withNewlines(lines: Iterable<string | undefined>): Iterable<string> {
    try {
      for (const line of lines) yield line === undefined ? '' : `${line}\n`;
    } catch (error) {
      throw failure(error);
    }
  }
  try {
    if (lensApplies(lens, row.node)) {
      return withNewlines(yield* printLens(lens, row, settings, destination));
    }
  } catch (error) {
    throw failure(error);
  }
  // A table of no matches prints nothing, and is no error.
  const { isResult, children }: ResultNode = row.node;
  if (isResult && children?.count === 0) return [];
  throw new InputError(`the ${lens.name} lens does not apply to this ${row.node.type}`);
}

/**
 * The format that is written with no lens in between: JSON by default, and CSV and JSON Lines,
 * whose lenses would escape a cell's tabs.
 */
export function directFormat(
  settings: Settings,
  lensName: string | undefined,
): 'json' | 'csv' | 'jsonl' | undefined {
  if (lensName === undefined) return 'json';
  const lens = findLens(settings.lenses, lensName);
  const extension = lens && traitsOf(lens).fileExtension;
  return extension === 'csv' || extension === 'jsonl' ? extension : undefined;
}

/** The row at the path of `--at`. */
export function* rowAt({ source }: Tab, path = ''): Task<Row> {
  const { row, failure } = yield* locate(new Row(source.root), parsePath(path));
  if (failure) throw new InputError(`--at: ${failure}`);
  return row;
}

/** The row through the named lens, or else as JSON. An empty piece is a pause in long work. */
export function* printedText(
  tab: Tab,
  row: Row,
  lens: string | undefined,
  destination: Destination,
): Task<Iterable<string>> {
  const format = directFormat(tab.settings, lens);
  const report = new WriteReport();
  const pieces = format
    ? escapedFor(destination, writeAs(format, row.node, report, destination))
    : yield* lensText(lens!, row, tab, { ...destination, report });
  return warningAfter(pieces, report, tab.warn);
}

/** Once all the pieces have been taken, it warns of what they lack. */
export function* warningAfter(
  pieces: Iterable<string>,
  report: WriteReport,
  warn: (text: string) => void,
): Iterable<string> {
  yield* pieces;
  for (const remark of report.remarks) warn(remark);
}
