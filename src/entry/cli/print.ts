import {
  directFormat,
  escapedFor,
  printedText,
  rowAt,
  type Destination,
} from '#viewer/session/printed-text.js';
import type { Tab } from '#viewer/state/tab.js';
import { errorCode, InputError, messageOf } from '#core/errors.js';
import { settle } from '#core/task.js';
import { printedColorMode } from '#core/text/theme.js';
import { Row } from '#core/tree/row.js';
import type { Invocation } from './flags.js';
import { readWhole, warn } from './inputs.js';
import { hasQuery } from '#query/flags/query-flags.js';
import { queryEngine } from '#query/engine.js';

const BUFFER_LENGTH = 1 << 16;

/** Thrown when the reader of stdout has had enough, as `head` does. */
export class ClosedPipe extends Error {}

function write(text: string): Promise<void> {
  const { stdout } = process;
  // The failure reaches the callback, and must not also be an unhandled event.
  if (stdout.listenerCount('error') === 0) stdout.on('error', () => {});
  return new Promise((resolve, reject) => {
    stdout.write(text, (error) => {
      if (!error) resolve();
      else if (errorCode(error) === 'EPIPE') reject(new ClosedPipe());
      else reject(new InputError(`cannot write the output: ${messageOf(error)}`));
    });
  });
}

export async function print(pieces: Iterable<string>): Promise<void> {
  let buffer = '';
  for (const piece of pieces) {
    buffer += piece;
    if (buffer.length < BUFFER_LENGTH) continue;
    await write(buffer);
    buffer = '';
  }
  await write(buffer);
}

export function standardOutput(flags?: Invocation): Destination {
  const { isTTY = false, columns } = process.stdout;
  return {
    width: columns || 80,
    mode: printedColorMode(isTTY),
    isTerminal: isTTY,
    rawCells: flags?.['raw-cells'],
  };
}

export async function printRow(tab: Tab, row: Row, flags?: Invocation): Promise<void> {
  await print((await settle(printedText(tab, row, flags?.lens, standardOutput(flags)))).result);
  for (const warning of tab.takeWarnings()) await warn(tab, warning);
}

function printQuery(tab: Tab, flags: Invocation): Promise<void> {
  return queryEngine().printQuery(flags, {
    source: tab.source,
    format: directFormat(tab.settings, flags.lens),
    rawCells: flags['raw-cells'],
    locate: async () => (await settle(rowAt(tab, flags.at))).result.node,
    readWhole: () => readWhole(tab),
    print: (pieces) => print(escapedFor(standardOutput(), pieces)),
    warn: (text) => warn(tab, text),
    printNode: (node) => printRow(tab, new Row(node), flags),
  });
}

export async function printTab(tab: Tab, flags: Invocation): Promise<void> {
  const isQuery = hasQuery(flags);
  await (isQuery ? printQuery(tab, flags) : readWhole(tab));
  for (const assumption of tab.origin.assumptions ?? []) await warn(tab, assumption);
  if (!isQuery) await printRow(tab, (await settle(rowAt(tab, flags.at))).result, flags);
}
