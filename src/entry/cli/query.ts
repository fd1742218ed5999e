// --where, --group, --sort, --limit and --columns, and records as CSV or JSON Lines. The engine
// loads only if one of them is asked for.
import { findLens } from '#config/settings.js';
import { lensApplies } from '#lens/run.js';
import { queryEngine } from '#query/engine.js';
import type { QueryStep, Remainder } from '#query/query-bundle.js';
import { recordFormat, rowAt } from '#viewer/session/printed-text.js';
import type { Tab } from '#viewer/state/tab.js';
import { settle } from '#core/task.js';
import { escapeLines } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { Row } from '#core/tree/row.js';
import type { Source } from '#core/tree/source.js';
import type { Invocation } from './flags.js';

/** The command's ways to write and to wait. */
interface Output {
  print(pieces: Iterable<string>): Promise<void>;
  /** As JSON, or through the lens that was asked for. */
  printRow(row: Row): Promise<void>;
  readWhole(tab: Tab): Promise<void>;
  warn(tab: Tab, text: string): Promise<unknown>;
}

export function hasQuery({ where, group, sort, limit, columns }: Invocation): boolean {
  return [where, group, sort, limit, columns].some((flag) => flag !== undefined);
}

export async function stepsFor(flags: Invocation, list: Node): Promise<QueryStep[]> {
  return (await settle(queryEngine().stepsOfFlags(flags, list))).result;
}

const lensOf = ({ lens }: Invocation, { settings }: Tab) =>
  lens === undefined ? undefined : findLens(settings.lenses, lens);

export function printsRecords(flags: Invocation, tab: Tab): boolean {
  return hasQuery(flags) || recordFormat(tab.settings, flags.lens) !== undefined;
}

function* forTerminal(pieces: Iterable<string>): Iterable<string> {
  for (const piece of pieces) yield escapeLines(piece);
}

/** CSV and JSON Lines do not go through their lenses, which would escape a cell's tabs. */
export async function printRecords(tab: Tab, flags: Invocation, output: Output): Promise<void> {
  const format = recordFormat(tab.settings, flags.lens);
  const print = (pieces: Iterable<string>) =>
    output.print(process.stdout.isTTY ? forTerminal(pieces) : pieces);
  const locate = async () => (await settle(rowAt(tab, flags.at))).result.node;
  const readWhole = () => output.readWhole(tab);
  const warn = (text: string) => output.warn(tab, text);
  async function printNode(node: Node): Promise<void> {
    if (format === 'csv') return print(queryEngine().writeAsCsv(node));
    if (format === 'jsonl') return print(queryEngine().writeAsJsonLines(node));
    // A table of no matches is nothing, and no error.
    const lens = lensOf(flags, tab);
    if (lens && node.children?.count === 0 && !lensApplies(lens, node)) return;
    return output.printRow(new Row(node));
  }

  if (hasQuery(flags)) {
    const rowFormat = flags.lens === undefined ? 'json' : format;
    const { source } = tab;
    await queryEngine().printQuery(flags, {
      source,
      format: rowFormat,
      locate,
      readWhole,
      print,
      printNode,
      warn,
    });
  } else {
    await readWhole();
    await printNode(await locate());
  }
  for (const assumption of tab.origin.assumptions ?? []) await warn(assumption);
}

/** For `--eval '.filter(…)'` on a file: its matches, and what is left to evaluate on them. */
export async function filteredInWorkers(
  expression: string,
  source: Source,
): Promise<Remainder | undefined> {
  const { root } = source;
  if (!expression.includes('.filter(') || !root.children?.file) return undefined;
  try {
    const { result } = await settle(
      queryEngine().filterFirst(expression, root, () => source.completeness === 'loading'),
    );
    const isOfWholeInput = source.root === root && !root.children.growing;
    return isOfWholeInput ? result : undefined;
  } catch {
    // Evaluating it as it stands meets the same error, or the damage that is its cause.
    return undefined;
  }
}
