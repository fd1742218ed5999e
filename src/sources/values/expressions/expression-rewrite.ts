// Rewrites the user's code as a generator body, with `yield` for `await`. The code between two
// awaits then runs when the viewer resumes it, where it can be interrupted, and not in a microtask.
import type { AnyNode, ForOfStatement, Program } from 'acorn';
import { library } from '#core/runtime/libraries.js';
import { isObject } from '../reflect.js';
import { orUndefined } from '#core/errors.js';

/** The name under which the rewritten code finds expression-runtime.ts. */
export const RUNTIME_NAME = '__scry';
/** The name of the function that it calls with the variables that it declares. */
export const DECLARE_NAME = '__declare';

function isOneDefinition(program: Program | undefined): boolean {
  const [statement] = program?.body ?? [];
  const type = statement?.type === 'ExpressionStatement' && statement.expression.type;
  return type === 'FunctionExpression' || type === 'ClassExpression';
}

function parse(source: string): { text: string; program: Program } {
  const options = {
    ecmaVersion: 'latest',
    allowAwaitOutsideFunction: true,
    checkPrivateFields: false,
  } as const;
  const read = (text: string) => ({ text, program: library('acorn').parse(text, options) });
  // In parentheses, a leading brace starts an object and not a block.
  const asExpression = orUndefined(() => read(`(${source}\n)`));
  // A named function or class is declared, and is also the result.
  const name = /^(?:async\s+)?(?:function[\s*]+|class\s+(?!extends\b))([\w$]+)/.exec(source)?.[1];
  const asDeclaration =
    name && isOneDefinition(asExpression?.program) && read(`${source}\n;${name}`);
  return asDeclaration || (asExpression ?? read(source));
}

function childrenOf(node: AnyNode): AnyNode[] {
  const members: unknown[] = Object.values(node).flat();
  const children = members.filter((each): each is AnyNode => isObject(each) && 'type' in each);
  // In `{ a = 1 }` the key lies within the value: the wider one comes first.
  return children.sort((a, b) => a.start - b.start || b.end - a.end);
}

/** The statement as a `for await` loop, skipping any labels. */
function asyncLoopOf(node: AnyNode): ForOfStatement | undefined {
  if (node.type === 'LabeledStatement') return asyncLoopOf(node.body);
  return node.type === 'ForOfStatement' && node.await ? node : undefined;
}

class Rewriter {
  readonly #text: string;
  readonly #lastStatement: AnyNode | undefined;
  /** An `await` inside a nested function is left as it is. */
  #functionDepth = 0;
  /** A private name inside a class is left as it is. */
  #classDepth = 0;

  constructor(text: string, program: Program) {
    this.#text = text;
    this.#lastStatement = program.body.at(-1);
  }

  rewrite(node: AnyNode): string {
    const isTopLevel = this.#functionDepth === 0;
    const loop = isTopLevel && asyncLoopOf(node);
    if (loop) return this.#asyncLoop(this.#text.slice(node.start, loop.start), loop);
    if (isTopLevel && node.type === 'AwaitExpression') {
      return `(yield ${this.#copy(node, node.start + 'await'.length)})`;
    }
    if (node.type === 'ImportExpression') return `${RUNTIME_NAME}.${this.#copy(node)}`;
    if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') {
      if (this.#classDepth > 0) return this.#copy(node);
      const owner = this.rewrite(node.object);
      return `${RUNTIME_NAME}.privateField((${owner}), '#${node.property.name}').value`;
    }
    const isResult = node === this.#lastStatement && node.type === 'ExpressionStatement';
    return (isResult ? ';return ' : '') + this.#copy(node);
  }

  /** The node's own text, with its children rewritten. */
  #copy(node: AnyNode, start = node.start): string {
    const functions = Number(node.type.includes('Function'));
    const classes = Number(node.type === 'ClassBody');
    this.#functionDepth += functions;
    this.#classDepth += classes;
    let copied = '';
    let position = start;
    for (const child of childrenOf(node)) {
      if (child.start < position) continue;
      copied += this.#text.slice(position, child.start) + this.rewrite(child);
      position = child.end;
    }
    this.#functionDepth -= functions;
    this.#classDepth -= classes;
    return copied + this.#text.slice(position, node.end);
  }

  #asyncLoop(labels: string, { left, right, body }: ForOfStatement): string {
    const assignment = `${this.rewrite(left)} = __loop.value`;
    const binding = left.type === 'VariableDeclaration' ? assignment : `(${assignment})`;
    return `{
      const __loop = ${RUNTIME_NAME}.loop((${this.rewrite(right)}));
      try {
        ${labels} while (yield* __loop.advance()) { ${binding}; ${this.rewrite(body)} }
      } finally {
        yield* __loop.close();
      }
    }`;
  }
}

function boundNames(pattern: AnyNode | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((each) => boundNames('value' in each ? each.value : each));
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    default:
      return [];
  }
}

function declaredNames(statement: AnyNode): string[] {
  if (statement.type === 'VariableDeclaration') {
    return statement.declarations.flatMap(({ id }) => boundNames(id));
  }
  const isNamed = statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration';
  return isNamed ? boundNames(statement.id) : [];
}

/** A statement that hands over a getter and a setter for each variable of the top level. */
function declarationsOf(program: Program): string {
  const accessors = program.body
    .flatMap(declaredNames)
    .map((name) => `['${name}', () => ${name}, (__value) => { ${name} = __value; }]`);
  return accessors.length > 0 ? `${DECLARE_NAME}([${accessors.join(', ')}]);` : '';
}

/** The value of the last statement is returned. Throws on a syntax error. */
export function generatorBody(source: string): string {
  const { text, program } = parse(source);
  return declarationsOf(program) + new Rewriter(text, program).rewrite(program);
}
