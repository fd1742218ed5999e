// The keys that run typed code on the targets, and show the result as a row.
import { completeExpression } from '../../completion/index.js';
import { peek } from '../../completion/peek.js';
import { parseText } from '#sources/files/index.js';
import { Targets } from '../../state/targets.js';
import type { Task } from '#core/task.js';
import { span } from '#core/text/spans.js';
import { closedSpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { labelKey, programValueOf } from '#core/tree/nodes.js';
import {
  compileFunction,
  compileTask,
  withSubject,
  type Declaration,
  type Scope,
} from '#sources/values/expressions/expression.js';
import { findMethodTask, isTooLongToTry } from '#sources/values/expressions/find-method.js';
import { writeAs } from '#query/output/write.js';
import { addTo, addToEach } from '../adding.js';
import type { CommandContext } from '../command.js';
import { sayShortfall, untilComplete, withIncompleteNote, withRemarks } from '../until-complete.js';
import { WriteReport } from '#core/write/report.js';
import { keepVariable, inheritValue } from '#sources/values/expressions/variables.js';
import { outcomeOf } from '#sources/values/outcome.js';

const MAX_PREVIEW_LENGTH = 300;
const TOO_LONG_TO_TRY = 'The list is too long to try its built-in methods, except at()';

/** Adds one row under each target: what `compute` gives for the target's value. */
function addResults(
  context: CommandContext,
  label: string,
  compute: (value: unknown) => Task<unknown>,
): void {
  const { tab } = context;
  const targets = new Targets(tab);
  function* add(): Task {
    const shortfall = yield* untilComplete(context, targets);
    const results = yield* addToEach(tab, targets, (row) => ({
      origin: 'result',
      label,
      *run() {
        const result = yield* compute(programValueOf(targets.subjectOf(row)));
        return [tab.reader.node(result, labelKey(label))];
      },
    }));
    if (tab.cursor === targets.cursor) tab.noteResults(results);
    sayShortfall(context, shortfall);
  }
  context.start({ label: `Evaluating ${label}`, runsUserCode: true }, add());
}

/** As in DevTools, what `c` declares can be used in later expressions. */
function keepVariables(
  context: CommandContext,
  declared: readonly Declaration[],
  scope: Scope,
): void {
  // After an error, those that come later have no value.
  const initialised = declared.filter(([, get]) => 'value' in outcomeOf(get));
  const remarks = initialised.map((declaration) => {
    const [name] = declaration;
    if (!keepVariable(declaration, scope)) return `${name} is taken, so it was not kept`;
    context.noteVariable(name);
    return `${name} is now a variable`;
  });
  if (remarks.length > 0) context.say(remarks.join('; '));
}

export function askForExpression(context: CommandContext): void {
  const { tab, host } = context;
  const targets = new Targets(tab);
  const [first = tab.cursor] = targets.rows();
  const subject = targets.subjectOf(first);
  const scope = tab.scopeAt(first, host.scope);
  context.ask({
    label: 'Evaluate: ',
    hint: '.length, [0].name, or any JavaScript in $',
    history: 'expression',
    complete: (line) =>
      completeExpression(line, { subject, scope, rules: tab.settings.completions }),
    preview(text) {
      if (targets.areLoading) return undefined;
      const result = peek(withSubject(text), subject, scope);
      return result && [span('= ', 'muted'), ...closedSpans(result, MAX_PREVIEW_LENGTH)];
    },
    onSubmit(text) {
      if (text.trim() === '') return;
      let evaluate: ReturnType<typeof compileTask> | undefined;
      let declared: readonly Declaration[] = [];
      addResults(context, text.trim(), function* (value) {
        // Compiled here, so that a syntax error becomes a row like any other error.
        evaluate ??= compileTask(text, scope, (declarations) => {
          declared = declarations;
          for (const each of declarations) inheritValue(each, scope);
        });
        try {
          return yield* evaluate(value);
        } finally {
          keepVariables(context, declared, scope);
        }
      });
    },
  });
}

export function askForResult(context: CommandContext): void {
  const { tab, host } = context;
  context.ask({
    label: 'Find the methods that give: ',
    hint: "'ABC', or with arguments: 'a-b', '-'",
    history: 'find-method',
    onSubmit(text) {
      if (text.trim() === '') return;
      addResults(context, `methods giving ${text.trim()}`, (value) => {
        const readList = compileFunction(`[${text}\n]`, tab.scopeAt(tab.cursor, host.scope));
        const [expected, ...args] = readList(value) as unknown[];
        if (isTooLongToTry(value)) tab.warn(TOO_LONG_TO_TRY);
        return findMethodTask(value, expected, args);
      });
    },
  });
}

function pipeTargets(context: CommandContext, shellCommand: string): void {
  const { tab, host } = context;
  const targets = new Targets(tab);
  const label = `! ${shellCommand}`;
  const report = new WriteReport();
  function* run(): Task<Node[]> {
    const output = yield* host.pipe(shellCommand, writeAs('json', yield* targets.node(), report));
    return [parseText(output, labelKey(label))];
  }
  function* add(): Task {
    const shortfall = yield* untilComplete(context, targets);
    yield* addTo(tab, targets.cursor, { origin: 'result', label, run });
    if (report.remarks.length === 0) sayShortfall(context, shortfall);
    else context.say(withRemarks(withIncompleteNote('Piped as JSON', shortfall), report));
  }
  context.start({ label: `Running ${shellCommand}` }, add());
}

export function askForShellCommand(context: CommandContext): void {
  context.ask({
    label: '! ',
    hint: 'a shell command, which gets the targets as JSON on stdin',
    history: 'shell',
    onSubmit(text) {
      if (text.trim() !== '') pipeTargets(context, text.trim());
    },
  });
}
