import { InputError } from '../support/errors.js';
import type { Task } from '../support/task.js';
import { groupDigits, plural } from '../text/numbers.js';
import { isScalar } from '../tree/describe.js';
import type { Node } from '../tree/node.js';
import { formatPath, plainStep, type PathStyle } from '../tree/path.js';
import type { Row } from '../tree/row.js';
import { writeJson } from '../write/index.js';
import type { Tab } from '../state/tab.js';
import type { Viewer } from '../viewer/viewer.js';
import { command, type Command } from './command.js';
import { damageWarning, targetNode } from './targets.js';

const LONGEST_COPY = 16_000_000;

function* joined(pieces: Iterable<string>): Task<string> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length > LONGEST_COPY) {
      throw new InputError(`That is over ${groupDigits(LONGEST_COPY)} characters: save it with S`);
    }
    yield;
  }
  return text;
}

function piecesOf(node: Node): Iterable<string> {
  if (!isScalar(node) || node.kind === 'error') return writeJson(node, { indent: 2 });
  return node.textChunks?.() ?? [node.text()];
}

function* valueText(tab: Tab): Task<string> {
  return yield* joined(piecesOf(yield* targetNode(tab)));
}

/** One line for each target. */
function eachTarget(textOf: (row: Row) => string) {
  function* lines(tab: Tab): Iterable<string> {
    let separator = '';
    for (const row of tab.targets()) {
      yield separator + textOf(row);
      separator = '\n';
    }
  }
  return (tab: Tab) => joined(lines(tab));
}

function pathText(style: PathStyle) {
  return eachTarget((row) => {
    const keys = row.keys();
    const unreachable = keys.find(
      ({ kind }) => kind === 'label' || (kind === 'private' && style === 'js'),
    );
    if (unreachable) throw new InputError(`No path leads through ${plainStep(unreachable)}`);
    return formatPath(keys, style);
  });
}

function copier(
  textOf: (tab: Tab) => Task<string>,
  warningOf?: (tab: Tab) => string,
): Command['run'] {
  function* copy(viewer: Viewer): Task {
    const text = yield* textOf(viewer.tab);
    const destination = viewer.host.copy(text);
    const isShort = text.length <= 40 && !text.includes('\n');
    const what = isShort ? text : plural(text.length, 'character');
    const warning = warningOf?.(viewer.tab) ?? '';
    viewer.say(`Copied ${what} to ${destination}${warning}`);
  }
  return (viewer) => viewer.start({ label: 'Copying' }, copy(viewer));
}

export const COPY_COMMANDS: readonly Command[] = [
  command('copy-value', ['y y'], 'copy the value', copier(valueText, damageWarning)),
  command(
    'copy-key',
    ['y k'],
    'copy the key',
    copier(eachTarget(({ node }) => String(plainStep(node.key)))),
  ),
  command('copy-path', ['y p'], 'copy the JS path', copier(pathText('js'))),
  command('copy-jq-path', ['y q'], 'copy the jq path', copier(pathText('jq'))),
  command('copy-pointer', ['y j'], 'copy the JSON Pointer', copier(pathText('pointer'))),
];
