// A function is *simple* if it only returns an expression of literals, operators, members and calls,
// as `get label() { return `${this.#id}: ${upper(this.name)}`; }` does. It can then have a side
// effect only through what it reads: a getter, a proxy, an object that it converts, or a function.
import type { AnyNode, CallExpression, Function as FunctionNode } from 'acorn';
import { cached } from '#core/cached.js';
import { functionSource } from '../reflect.js';
import { parseFunction } from './syntax.js';

/**
 * What is done with a value. One that is `passed` is only returned, stored or tested for truth.
 * Converting an object to a primitive, as `+` does, runs code.
 */
export type Use = 'passed' | 'converted' | 'called';

/** A chain of members. A private name has its `#`, and can only come first, after `this`. */
export interface MemberRead {
  /** The outer variable at which it starts. `undefined` for `this`. */
  readonly variable: string | undefined;
  readonly path: readonly string[];
  readonly use: Use;
  /** It lies in a branch of `?:`, `&&`, `||`, `??` or `?.`. */
  readonly isConditional: boolean;
}

/** A *helper* is called by a simple function. It gets only primitives, and must return one. */
export type Role = 'method' | 'helper';

const MAX_SOURCE_LENGTH = 2000;
/** Not `in` and `instanceof`, which ask objects, nor `**` and `<<`, which can take long on a bigint. */
const CONVERTING_OPERATOR = /^(?:[-+*/%<>&|^~]|[<>=!]=|>>>?)$/;
const NON_CONVERTING_OPERATOR = /^(?:[=!]==|!|typeof|void)$/;

class NotSimple extends Error {}

const asConditional = (read: MemberRead): MemberRead => ({ ...read, isConditional: true });

class ReadFinder {
  readonly #isArrow: boolean;
  /** The names that the function declares itself: its parameters, its own name and `arguments`. */
  readonly #ownNames: readonly string[];
  /** A helper's parameters, which hold primitives and so are harmless in any use. */
  readonly #primitiveNames: readonly string[];

  constructor({ type, id, params }: FunctionNode, role: Role) {
    const parameters = params.map((parameter) => {
      if (parameter.type !== 'Identifier') throw new NotSimple();
      return parameter.name;
    });
    this.#isArrow = type === 'ArrowFunctionExpression';
    this.#ownNames = [...parameters, 'arguments', ...(id ? [id.name] : [])];
    this.#primitiveNames = role === 'helper' ? parameters : [];
  }

  readsOf(node: AnyNode | null | undefined, use: 'passed' | 'converted'): MemberRead[] {
    switch (node?.type) {
      case 'Identifier':
        return this.#primitiveNames.includes(node.name) ? [] : [this.#chain(node, use)];
      case 'MemberExpression':
        return [this.#chain(node, use)];
      case 'CallExpression':
        return this.#readsOfCall(node);
      case 'ChainExpression':
        return this.readsOf(node.expression, use).map(asConditional);
      case 'TemplateLiteral':
        return node.expressions.flatMap((part) => this.readsOf(part, 'converted'));
      case 'BinaryExpression':
        return this.#readsOfOperands(node.operator, [node.left, node.right]);
      case 'UnaryExpression':
        return this.#readsOfOperands(node.operator, [node.argument]);
      case 'LogicalExpression':
        return [...this.readsOf(node.left, use), ...this.#readsOfBranches([node.right], use)];
      case 'ConditionalExpression':
        return [
          ...this.readsOf(node.test, 'passed'),
          ...this.#readsOfBranches([node.consequent, node.alternate], use),
        ];
      case 'Literal':
        if (!node.regex) return [];
        break;
      case 'ArrayExpression':
        if (use === 'passed') return node.elements.flatMap((each) => this.#readsOfItem(each));
        break;
      case 'ObjectExpression':
        if (use === 'passed') return node.properties.flatMap((each) => this.#readsOfItem(each));
    }
    throw new NotSimple();
  }

  #readsOfBranches(branches: AnyNode[], use: 'passed' | 'converted'): MemberRead[] {
    return branches.flatMap((branch) => this.readsOf(branch, use)).map(asConditional);
  }

  #chain(node: AnyNode, use: Use): MemberRead {
    if (node.type === 'ThisExpression' && !this.#isArrow) {
      return { variable: undefined, path: [], use, isConditional: false };
    }
    if (node.type === 'Identifier' && !this.#ownNames.includes(node.name)) {
      return { variable: node.name, path: [], use, isConditional: false };
    }
    if (node.type !== 'MemberExpression' || node.computed) throw new NotSimple();
    const { object, property } = node;
    const start = this.#chain(object, use);
    if (property.type === 'PrivateIdentifier' && object.type === 'ThisExpression') {
      return { ...start, path: [`#${property.name}`] };
    }
    if (property.type !== 'Identifier') throw new NotSimple();
    return { ...start, path: [...start.path, property.name] };
  }

  #readsOfCall({ callee, arguments: inputs }: CallExpression): MemberRead[] {
    return [
      this.#chain(callee, 'called'),
      ...inputs.flatMap((input) => this.readsOf(input, 'converted')),
    ];
  }

  #readsOfOperands(operator: string, operands: AnyNode[]): MemberRead[] {
    const isConverting = CONVERTING_OPERATOR.test(operator);
    if (!isConverting && !NON_CONVERTING_OPERATOR.test(operator)) throw new NotSimple();
    return operands.flatMap((each) => this.readsOf(each, isConverting ? 'converted' : 'passed'));
  }

  #readsOfItem(item: AnyNode | null): MemberRead[] {
    if (item?.type !== 'Property') return this.readsOf(item, 'passed');
    if (item.computed) throw new NotSimple();
    return this.readsOf(item.value, 'passed');
  }
}

function functionIn(source: string): FunctionNode {
  const parsed =
    source.length <= MAX_SOURCE_LENGTH ? (parseFunction(source) as AnyNode | undefined) : undefined;
  const found = parsed?.type === 'Property' ? parsed.value : parsed;
  const isFunction =
    found?.type === 'FunctionExpression' || found?.type === 'ArrowFunctionExpression';
  if (!isFunction || found.async || found.generator) throw new NotSimple();
  return found;
}

function resultOf({ body }: FunctionNode): AnyNode | null | undefined {
  if (body.type !== 'BlockStatement') return body;
  // A declaration after the `return` could hide an outer variable.
  const [statement, ...others] = body.body;
  if (statement?.type !== 'ReturnStatement' || others.length > 0) throw new NotSimple();
  return statement.argument;
}

function findReads(source: string, role: Role): MemberRead[] | null {
  try {
    const parsed = functionIn(source);
    const use = role === 'helper' ? 'converted' : 'passed';
    return new ReadFinder(parsed, role).readsOf(resultOf(parsed), use);
  } catch (error) {
    if (error instanceof NotSimple) return null;
    throw error;
  }
}

type Reads = readonly MemberRead[] | null;

const newCaches = () => ({
  byFunction: new WeakMap<object, Reads>(),
  bySource: new Map<string, Reads>(),
});
const CACHES = { method: newCaches(), helper: newCaches() };

/** All that the function reads, or `null` if it is not simple. */
export function simpleReads(fn: object, role: Role): Reads {
  const { byFunction, bySource } = CACHES[role];
  return cached(byFunction, fn, () => {
    // Each object may have a closure of its own, made from the same source.
    const source = functionSource(fn);
    return cached(bySource, source, () => findReads(source, role));
  });
}
