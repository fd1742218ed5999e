import { completeExpression } from '../completion/index.js';
import { peek } from '../completion/peek.js';
import { parseText } from '../documents/index.js';
import type { Task } from '../support/task.js';
import { span } from '../text/spans.js';
import { closedSpans } from '../tree/describe.js';
import type { ExtensionKind, Node } from '../tree/node.js';
import { labelKey } from '../tree/nodes.js';
import type { Row } from '../tree/row.js';
import { compileFunction, compileTask, withSubject } from '../values/expression.js';
import { findMethodTask } from '../values/find-method.js';
import { writeJson } from '../write/index.js';
import { EXTENSION_KEYS, extensionOf, hasUsed, prospectOf } from '../state/extensions.js';
import { rereadTab } from '../viewer/live.js';
import type { Viewer } from '../viewer/viewer.js';
import { addTo, addToTargets, type Work } from './adding.js';
import { command, type CommandGroup } from './command.js';
import { targetNode } from './targets.js';

function extensionWork(row: Row, kind: ExtensionKind | undefined): Work | undefined {
  if (!kind || hasUsed(row, kind)) return undefined;
  return {
    origin: kind,
    label: EXTENSION_KEYS[kind],
    *run() {
      const extend = extensionOf(row.node, kind);
      return extend ? yield* extend() : [];
    },
  };
}

function extend(kind: ExtensionKind) {
  return (viewer: Viewer) => addToTargets(viewer, 'Adding rows', (row) => extensionWork(row, kind));
}

const BY_USEFULNESS: ExtensionKind[] = ['relations', 'fields', 'iterate'];

function extendBest(viewer: Viewer): void {
  const best = (row: Row) => BY_USEFULNESS.find((kind) => prospectOf(row, kind) !== 'none');
  addToTargets(viewer, 'Adding rows', (row) => extensionWork(row, best(row)));
}

/** Adds one row under each target: what `compute` gives for the target's value. */
function addResults(
  viewer: Viewer,
  label: string,
  compute: (value: unknown) => Task<unknown>,
): void {
  const { tab } = viewer;
  addToTargets(viewer, `Evaluating ${label}`, (row) => ({
    origin: 'result',
    label,
    *run() {
      const result = yield* compute(tab.subjectOf(row).value());
      return [tab.reader.node(result, labelKey(label))];
    },
  }));
}

function askForExpression(viewer: Viewer): void {
  const { tab } = viewer;
  const [first = tab.cursor] = tab.targets();
  const scope = tab.setup.scopeAt?.(first) ?? viewer.host.scope;
  const subject = tab.subjectOf(first);
  viewer.ask({
    label: 'Evaluate: ',
    hint: '.length, [0].name, or any JavaScript in $',
    history: 'expression',
    complete: (line) =>
      completeExpression(line, { subject, scope, rules: tab.settings.completions }),
    preview(text) {
      const result = peek(withSubject(text), subject, scope);
      return result && [span('= ', 'muted'), ...closedSpans(result, viewer.size.columns)];
    },
    onSubmit(text) {
      if (text.trim() === '') return;
      let evaluate: ReturnType<typeof compileTask> | undefined;
      addResults(viewer, text.trim(), (value) => (evaluate ??= compileTask(text, scope))(value));
    },
  });
}

function askForResult(viewer: Viewer): void {
  viewer.ask({
    label: 'Find the methods that give: ',
    hint: "'ABC', or with arguments: 'a-b', '-'",
    history: 'find-method',
    onSubmit(text) {
      if (text.trim() === '') return;
      addResults(viewer, `methods giving ${text.trim()}`, (value) => {
        const [expected, ...args] = compileFunction(
          `[${text}\n]`,
          viewer.host.scope,
        )(value) as unknown[];
        return findMethodTask(value, expected, args);
      });
    },
  });
}

function askForShellCommand(viewer: Viewer): void {
  const { tab } = viewer;
  function* pipe(shellCommand: string): Task<Node[]> {
    const node = yield* targetNode(tab);
    function* input(): Iterable<string> {
      yield* writeJson(node, { indent: 2 });
      yield '\n';
    }
    return [
      parseText(yield* viewer.host.pipe(shellCommand, input()), labelKey(`! ${shellCommand}`)),
    ];
  }
  viewer.ask({
    label: '! ',
    hint: 'a shell command, which gets the targets as JSON on stdin',
    history: 'shell',
    onSubmit(text) {
      if (text.trim() === '') return;
      const { cursor } = tab;
      function* add(): Task {
        yield* addTo(tab, cursor, {
          origin: 'result',
          label: `! ${text.trim()}`,
          run: () => pipe(text.trim()),
        });
      }
      viewer.start({ label: `Running ${text}` }, add());
    },
  });
}

function reread(viewer: Viewer): void {
  const { tab } = viewer;
  tab.source.refresh?.();
  rereadTab(viewer, tab);
  viewer.say('Refreshed');
}

function toggleFollow(viewer: Viewer): void {
  const { tab } = viewer;
  tab.isFollowing = !tab.isFollowing;
  tab.source.follow?.(tab.isFollowing);
  if (!viewer.host.hasEventLoop && tab.isFollowing)
    viewer.say('Nothing changes while scry.sync has stopped the program');
}

export const ROW_COMMANDS: CommandGroup = {
  title: 'Look deeper',
  commands: [
    command('add-fields', ['@'], 'add hidden fields, prototype, closure', extend('fields')),
    command('add-items', ['('], 'iterate; decode a string; parse a function', extend('iterate')),
    command('add-relations', ['.'], 'add ORM relations', extend('relations')),
    command('add-retainers', ['R'], 'in a heap: add what keeps this alive', extend('retainers')),
    command('add-best', ['o'], 'the most useful of . @ ( not yet used', extendBest),
    command('evaluate', ['c'], 'evaluate JavaScript on the targets', askForExpression),
    command('shell', ['!'], 'pipe the targets to a shell command', askForShellCommand),
    command('find-method', ['f'], 'find a method by its result', askForResult),
    command('refresh', ['r'], 'read the values again', reread),
    command('follow', ['F'], 'follow changes', toggleFollow),
  ],
};
