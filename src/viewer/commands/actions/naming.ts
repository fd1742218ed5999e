import { Targets } from '../../state/targets.js';
import type { Task } from '#core/task.js';
import { clip } from '#core/text/escape.js';
import { programValueOf } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import { checkVariableName, defineVariable } from '#sources/values/expressions/variables.js';
import type { CommandContext } from '../command.js';
import { untilComplete, withIncompleteNote } from '../until-complete.js';

const MAX_EXPRESSION_SHOWN = 30;

function labelFor([result]: readonly Row[]): string {
  if (!result) return 'Name the variable: ';
  return `Name the result of ${clip(String(plainStep(result.node.key)), MAX_EXPRESSION_SHOWN)}: `;
}

/** Straight after `c` it names the result, which is what the user has just been shown. */
export function askForName(context: CommandContext): void {
  const { tab, host } = context;
  const targets = new Targets(tab);
  const results = tab.latestResults;
  function* valueToName(): Task<unknown> {
    if (results.length === 0) return programValueOf(yield* targets.node());
    const values = results.map(({ node }) => node.value());
    return targets.isSelection ? values : values[0];
  }
  function* define(name: string): Task {
    checkVariableName(name, host.scope);
    const shortfall = yield* untilComplete(context, targets);
    defineVariable(name, yield* valueToName(), host.scope);
    context.noteVariable(name);
    tab.noteResults([]);
    context.say(withIncompleteNote(`${name} is now a variable`, shortfall));
  }
  context.ask({
    label: labelFor(results),
    onSubmit: (name) => context.start({ label: 'Naming', exportsData: true }, define(name.trim())),
  });
}
