// A method is *simple* if it only returns an expression of literals, operators and the members of
// `this`, as `get label() { return `${this.#id}: ${this.name}`; }` does. It can then have a side
// effect only through a member that it reads: a getter, a proxy, or an object that it converts.
import type { AnyNode, MemberExpression } from 'acorn';
import { cached } from '#core/cached.js';
import { functionSource } from '../reflect.js';
import { parseFunction } from './syntax.js';

/** A chain of members from `this`. A private name has its `#`, and can only come first. */
export interface MemberRead {
  readonly path: readonly string[];
  /** An operator or a template turns it into a primitive, which for an object runs code. */
  readonly isConverted: boolean;
}

const MAX_SOURCE_LENGTH = 2000;
/** Not `in` and `instanceof`, which ask objects, nor `**` and `<<`, which can take long on a bigint. */
const CONVERTING_OPERATOR = /^(?:[-+*/%<>&|^~]|[<>=!]=|>>>?)$/;
const NON_CONVERTING_OPERATOR = /^(?:[=!]==|!|typeof|void)$/;

class NotSimple extends Error {}

function pathOf({ object, property, computed }: MemberExpression): string[] {
  const isOnThis = object.type === 'ThisExpression';
  if (computed || !(isOnThis || object.type === 'MemberExpression')) throw new NotSimple();
  if (property.type === 'PrivateIdentifier' && isOnThis) return [`#${property.name}`];
  if (property.type !== 'Identifier') throw new NotSimple();
  return [...(isOnThis ? [] : pathOf(object)), property.name];
}

function readsOfOperands(operator: string, operands: AnyNode[]): MemberRead[] {
  const isConverting = CONVERTING_OPERATOR.test(operator);
  if (!isConverting && !NON_CONVERTING_OPERATOR.test(operator)) throw new NotSimple();
  return operands.flatMap((operand) => readsOf(operand, isConverting));
}

function readsOfMember(member: AnyNode | null): MemberRead[] {
  if (member?.type !== 'Property') return readsOf(member, false);
  if (member.computed) throw new NotSimple();
  return readsOf(member.value, false);
}

function readsOf(node: AnyNode | null | undefined, isConverted: boolean): MemberRead[] {
  switch (node?.type) {
    case 'MemberExpression':
      return [{ path: pathOf(node), isConverted }];
    case 'ChainExpression':
      return readsOf(node.expression, isConverted);
    case 'TemplateLiteral':
      return node.expressions.flatMap((part) => readsOf(part, true));
    case 'BinaryExpression':
      return readsOfOperands(node.operator, [node.left, node.right]);
    case 'UnaryExpression':
      return readsOfOperands(node.operator, [node.argument]);
    case 'LogicalExpression':
      return [node.left, node.right].flatMap((side) => readsOf(side, isConverted));
    case 'ConditionalExpression': {
      const branches = [node.consequent, node.alternate];
      return [
        ...readsOf(node.test, false),
        ...branches.flatMap((each) => readsOf(each, isConverted)),
      ];
    }
    case 'Literal':
      if (!node.regex) return [];
      break;
    case 'ArrayExpression':
      if (!isConverted) return node.elements.flatMap(readsOfMember);
      break;
    case 'ObjectExpression':
      if (!isConverted) return node.properties.flatMap(readsOfMember);
  }
  throw new NotSimple();
}

function functionIn(source: string): AnyNode | undefined {
  const parsed =
    source.length <= MAX_SOURCE_LENGTH ? (parseFunction(source) as AnyNode | undefined) : undefined;
  return parsed?.type === 'Property' ? parsed.value : parsed;
}

function findReads(source: string): MemberRead[] {
  const parsed = functionIn(source);
  if (parsed?.type !== 'FunctionExpression') throw new NotSimple();
  const { params, body, async, generator } = parsed;
  const [statement] = body.body;
  const hasPlainParameters = params.every(({ type }) => type === 'Identifier');
  if (async || generator || !hasPlainParameters || statement?.type !== 'ReturnStatement') {
    throw new NotSimple();
  }
  return readsOf(statement.argument, false);
}

const readsBySource = new Map<string, readonly MemberRead[] | null>();
const readsByMethod = new WeakMap<object, readonly MemberRead[] | null>();

/** All that the method reads, or `null` if it is not simple. */
export function simpleReads(method: object): readonly MemberRead[] | null {
  // Each object may have a closure of its own, made from the same source.
  const find = (source: string) => {
    try {
      return findReads(source);
    } catch (error) {
      if (error instanceof NotSimple) return null;
      throw error;
    }
  };
  return cached(readsByMethod, method, () => {
    const source = functionSource(method);
    return cached(readsBySource, source, () => find(source));
  });
}
