import { Targets } from '../../state/targets.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { groupDigits, plural } from '#core/text/numbers.js';
import { isScalar } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { asData, isGroup } from '#core/tree/nodes.js';
import { formatPath, plainStep, type PathStyle } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import { writeJson } from '#core/write/json.js';
import type { Action, CommandContext } from '../command.js';
import { untilComplete, withIncompleteNote, withRemarks } from '../until-complete.js';
import { WriteReport } from '#core/write/report.js';

const MAX_COPY_LENGTH = 16_000_000;
const MAX_QUOTED_LENGTH = 40;

/** Copies the text, and gives the report of that. */
function* copyPieces({ host }: CommandContext, pieces: Iterable<string>): Task<string> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length > MAX_COPY_LENGTH) {
      throw new InputError(
        `That is over ${groupDigits(MAX_COPY_LENGTH)} characters: save it with S`,
      );
    }
    yield;
  }
  const isShort = text.length <= MAX_QUOTED_LENGTH && !text.includes('\n');
  return `Copied ${isShort ? text : plural(text.length, 'character')} to ${host.copy(text)}`;
}

/** Copies a scalar as its bare text and anything else as JSON, and gives the report of that. */
export function* copyNode(context: CommandContext, shown: Node): Task<string> {
  const node = asData(shown);
  const report = new WriteReport();
  const isText = isScalar(node) && node.kind !== 'error';
  if (isText) report.leaveOutHiddenRows(shown);
  const pieces = isText
    ? (node.textChunks?.() ?? [node.text()])
    : writeJson(shown, { indent: 2, report });
  return withRemarks(yield* copyPieces(context, pieces), report);
}

export function copyValue(context: CommandContext): void {
  const targets = new Targets(context.tab);
  function* copy(): Task {
    const shortfall = yield* untilComplete(context, targets);
    context.say(withIncompleteNote(yield* copyNode(context, yield* targets.node()), shortfall));
  }
  context.start({ label: 'Copying', exportsData: true }, copy());
}

/** Copies one line for each target. */
function copyLines(lineOf: (row: Row) => string): Action {
  return (context) => {
    const targets = new Targets(context.tab);
    function* lines(): Iterable<string> {
      let separator = '';
      for (const row of targets.rows()) {
        yield separator + lineOf(row);
        separator = '\n';
      }
    }
    function* copy(): Task {
      // One row's key is known at once. Which rows a selection has may not be.
      const shortfall = targets.isSelection ? yield* untilComplete(context, targets) : undefined;
      context.say(withIncompleteNote(yield* copyPieces(context, lines()), shortfall));
    }
    context.start({ label: 'Copying', exportsData: true }, copy());
  };
}

function copyPath(style: PathStyle): Action {
  return copyLines((row) => {
    const keys = row.keys().filter((key) => !isGroup(key));
    const unreachable = keys.find(
      ({ kind }) => kind === 'label' || (kind === 'private' && style === 'js'),
    );
    if (unreachable) throw new InputError(`No path leads through ${plainStep(unreachable)}`);
    return formatPath(keys, style);
  });
}

export const copyKey = copyLines(({ node }) => String(plainStep(node.key)));
export const copyJsPath = copyPath('js');
export const copyJqPath = copyPath('jq');
export const copyPointer = copyPath('pointer');
