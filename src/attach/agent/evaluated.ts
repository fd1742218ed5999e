// `--eval`, inside the program.
import { valueTab } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { InputError } from '#core/errors.js';
import { finish, type Task } from '#core/task.js';
import { compileTask, VariableScope, type Scope } from '#sources/values/expressions/expression.js';
import type { Node } from '#core/tree/node.js';
import { describeThrown } from '#sources/values/index.js';
import type { Pass } from '../debugger/watches.js';
import { NO_SELF } from '../debugger/frame.js';

const UNDEFINED_HINT =
  ' (V8 keeps only the variables that a function uses; try instancesOf("Class"))';

/** The expression has `root` as `$`, and the scope's variables by name. */
export function* evaluated(expression: string, root: Node, scope: Scope): Task<unknown> {
  try {
    return yield* compileTask(expression, scope)(root.value());
  } catch (error) {
    const text = error instanceof InputError ? error.message : describeThrown(error);
    throw new InputError(`--eval: ${text}${text.endsWith('is not defined') ? UNDEFINED_HINT : ''}`);
  }
}

export function* evaluatedTab(tab: Tab, expression: string | undefined): Task<Tab> {
  if (expression === undefined) return tab;
  const scope = tab.scopeAt(tab.root, undefined);
  const result = yield* evaluated(expression, tab.source.root, scope);
  const title = `${tab.title}: ${expression}`;
  return valueTab(result, { title, settings: tab.settings, scopeAt: () => scope });
}

export function passScope(pass: Pass): VariableScope {
  return new VariableScope({
    names: Object.keys(pass),
    self: pass.this,
    whyNoSelf: pass.this === undefined ? NO_SELF : undefined,
    get: (name) => pass[name],
    set(name) {
      throw new InputError(`${name} cannot be assigned: a probe does not pause the program`);
    },
  });
}

export function evaluatedPass(pass: Pass, expression: string | undefined): unknown {
  if (expression === undefined) return pass;
  return finish(compileTask(expression, passScope(pass))(pass));
}
