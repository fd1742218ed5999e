import type { Options } from 'acorn';
import { orUndefined } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { isLocal, lineages, variableAt } from '#query/expression/syntax-tree.js';
import { withSubject, wordsIn } from '#sources/values/expressions/expression.js';

/** The code may run in a paused frame, which can be inside a class or an async function. */
const IN_ANY_FRAME: Options = {
  ecmaVersion: 'latest',
  allowAwaitOutsideFunction: true,
  allowReturnOutsideFunction: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

/** The variables that the code uses and does not declare. If it does not parse, all its words. */
export function freeVariables(typed: string): Set<string> {
  const code = withSubject(typed);
  const parse = (text: string) => orUndefined(() => library('acorn').parse(text, IN_ANY_FRAME));
  const tree = parse(`(${code}\n)`) ?? parse(code);
  if (!tree) return wordsIn(code);
  const names = new Set<string>();
  for (const lineage of lineages(tree)) {
    const name = variableAt(lineage);
    if (name !== undefined && !isLocal(name, lineage)) names.add(name);
  }
  return names;
}
