import { findLens } from '../config/settings.js';
import { printLens } from '../lens/print.js';
import { errorCode, InputError, messageOf } from '../support/errors.js';
import { settle } from '../support/task.js';
import { escapeLines } from '../text/escape.js';
import { unknownName } from '../text/suggest.js';
import { locate } from '../tree/locate.js';
import type { Node } from '../tree/node.js';
import { parsePath } from '../tree/parse-path.js';
import { Row } from '../tree/row.js';
import { describeThrown } from '../values/index.js';
import { lensApplies } from '../lens/run.js';
import type { Tab } from '../state/tab.js';
import { writeJson } from '../write/index.js';
import { UsageError, type Invocation } from './flags.js';
import { readWhole, warn } from './inputs.js';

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

export function printJson(node: Node): Promise<void> {
  function* pieces(): Iterable<string> {
    // JSON may hold C1 controls and bidi overrides raw. Escaped, it is the same JSON.
    for (const piece of writeJson(node, { indent: 2 }))
      yield process.stdout.isTTY ? escapeLines(piece) : piece;
    yield '\n';
  }
  return print(pieces());
}

async function printThroughLens(name: string, row: Row, { settings }: Tab): Promise<void> {
  const lens = findLens(settings.lenses, name);
  if (!lens)
    throw new UsageError(
      unknownName(
        'lens',
        name,
        settings.lenses.map((each) => each.name),
      ),
    );
  if (!lensApplies(lens, row.node)) {
    throw new InputError(`the ${lens.name} lens does not apply to this ${row.node.type}`);
  }
  const { isTTY, columns } = process.stdout;
  const paper = {
    width: columns || 80,
    mode: isTTY && !process.env.NO_COLOR ? 'full' : 'none',
  } as const;
  function* terminated(lines: Iterable<string | undefined>): Iterable<string> {
    for (const line of lines) if (line !== undefined) yield `${line}\n`;
  }
  try {
    await print(terminated((await settle(printLens(lens, row, settings, paper))).result));
  } catch (error) {
    if (error instanceof ClosedPipe || error instanceof InputError) throw error;
    throw new InputError(`the ${lens.name} lens failed: ${describeThrown(error)}`);
  }
}

export async function printTab(tab: Tab, { at = '', lens }: Invocation): Promise<void> {
  await readWhole(tab);
  for (const assumption of tab.origin.assumptions ?? []) await warn(tab, assumption);
  const { row, failure } = (await settle(locate(new Row(tab.source.root), parsePath(at)))).result;
  if (failure) throw new InputError(`--at: ${failure}`);
  await (lens === undefined ? printJson(row.node) : printThroughLens(lens, row, tab));
}
