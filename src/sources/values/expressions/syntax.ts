import type { Class, Node as SyntaxNode, Options } from 'acorn';
import { library } from '#core/runtime/libraries.js';
import { orUndefined } from '#core/errors.js';

// A function is parsed without its surroundings, so allow whatever they might have allowed.
const LENIENT: Options = {
  ecmaVersion: 'latest',
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

/** The syntax tree of a function, class or method as `toString` gives it. */
export function parseFunction(source: string): SyntaxNode | undefined {
  const acorn = library('acorn');
  const parse = (text: string) => {
    const tree = orUndefined(() => acorn.parseExpressionAt(text, 0, LENIENT));
    return tree?.end === text.length ? tree : undefined;
  };
  const expression = parse(source);
  if (expression) return expression;
  // A method is not an expression: it parses only inside an object or, if private, a class.
  const object = parse(`{${source}}`) as { properties?: SyntaxNode[] } | undefined;
  if (object) return object.properties?.[0];
  return (parse(`class{${source}}`) as Class | undefined)?.body.body[0];
}
