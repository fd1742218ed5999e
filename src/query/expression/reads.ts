// What a predicate reads, so that the scanner need pull out no more than that.
import type { AnyNode, CallExpression, MemberExpression } from 'acorn';
import { library } from '#core/runtime/libraries.js';
import { runInScope, type Scope } from '#sources/values/expressions/expression.js';
import type { Field } from '../fields.js';

/** Globals that are the same in every thread, and hold nothing of the user's. */
const SHARED_GLOBALS = new Set(
  `Array BigInt Boolean Buffer Date Infinity JSON Map Math NaN Number Object RegExp Set String URL
  URLSearchParams atob btoa decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN
  parseFloat parseInt undefined`.split(/\s+/),
);
const PROTOTYPES = [Object, Array, String, Number, Boolean, BigInt, Date, RegExp, Map, Set].map(
  ({ prototype }) => prototype as object,
);
const CHANGING_METHODS =
  /^(?:sort|reverse|push|pop|shift|unshift|splice|fill|copyWithin|assign|definePropert(?:y|ies))$/;

interface Reads {
  /** The parts of the record that it can reach. `[[]]` where that may be all of it. */
  readonly fields: readonly Field[];
  /** Whether it means the same in another thread: it uses no variable or method of the user's. */
  readonly isSelfContained: boolean;
  readonly mayLoop: boolean;
  /** Whether it may change a value, as an assignment or `sort()` does. */
  readonly mayChange: boolean;
  /** Whether it assigns to a field of the record, which is a slip for `===`. */
  readonly assignsField: boolean;
}

/** Each node of a syntax tree, as the list of its ancestors that ends with itself. */
export function* lineages(node: AnyNode, above: AnyNode[] = []): Generator<AnyNode[]> {
  const lineage = [...above, node];
  yield lineage;
  for (const child of Object.values(node).flat() as Partial<AnyNode>[]) {
    if (typeof child?.type === 'string') yield* lineages(child as AnyNode, lineage);
  }
}

/** The name of the variable that the lineage ends in, if it ends in one. */
export function variableAt(lineage: readonly AnyNode[]): string | undefined {
  const [node, parent] = [lineage.at(-1)!, lineage.at(-2)];
  if (node.type !== 'Identifier') return undefined;
  if (parent?.type === 'MemberExpression' && !parent.computed && parent.property === node) {
    return undefined;
  }
  const isKey = parent?.type === 'Property' && !parent.computed && parent.key === node;
  return isKey && !parent.shorthand ? undefined : node.name;
}

function memberName({ computed, property }: MemberExpression): string | undefined {
  if (!computed) return property.type === 'Identifier' ? property.name : undefined;
  const isString = property.type === 'Literal' && typeof property.value === 'string';
  return isString ? (property.value as string) : undefined;
}

const isCallOf = (node: AnyNode | undefined, callee: AnyNode): node is CallExpression =>
  (node?.type === 'CallExpression' && node.callee === callee) ||
  (node?.type === 'TaggedTemplateExpression' && node.tag === callee);

/** The names that follow a variable, as in `$.user.name`. A method is no field. */
function fieldAt(lineage: readonly AnyNode[]): string[] {
  const field: string[] = [];
  for (let depth = lineage.length - 2; depth >= 0; depth--) {
    const node = lineage[depth]!;
    if (node.type !== 'MemberExpression' || node.object !== lineage[depth + 1]) break;
    const name = memberName(node);
    if (name === undefined || isCallOf(lineage[depth - 1], node)) break;
    field.push(name);
  }
  return field;
}

function namesBoundBy(node: AnyNode): string[] {
  const patterns: AnyNode[] = [];
  if ('params' in node) patterns.push(...node.params);
  if (node.type === 'FunctionExpression' && node.id) patterns.push(node.id);
  if ('params' in node && node.body.type === 'BlockStatement') {
    const declarations = node.body.body.filter((each) => each.type === 'VariableDeclaration');
    patterns.push(...declarations.flatMap((each) => each.declarations.map(({ id }) => id)));
  }
  // A default value or a computed key may name a variable that it does not bind.
  const parts = patterns.flatMap((pattern) => [...lineages(pattern)]);
  const isSimple = (part: AnyNode) =>
    part.type !== 'AssignmentPattern' && !('computed' in part && part.computed);
  return parts.filter((part) => part.every(isSimple)).flatMap((part) => variableAt(part) ?? []);
}

function isNative(value: unknown): boolean {
  return typeof value !== 'function' || Function.prototype.toString.call(value).includes('[native');
}

const builtInMembers = (name: string) =>
  PROTOTYPES.flatMap((prototype) => Object.getOwnPropertyDescriptor(prototype, name) ?? []);

export const isBuiltInMember = (name: string) => builtInMembers(name).length > 0;

function wasAddedByUser(name: string): boolean {
  return builtInMembers(name).some((member) => !Object.values(member).every(isNative));
}

/** The user may have a variable of the same name, as in `const URL = '…'`. */
function isSharedGlobal(name: string, scope: Scope): boolean {
  if (!SHARED_GLOBALS.has(name)) return false;
  if (['undefined', 'NaN', 'Infinity'].includes(name)) return true;
  const isBuiltIn = `typeof ${name} !== 'undefined' && (${name}?.name ?? ${name}?.[Symbol.toStringTag]) === '${name}'`;
  return runInScope(isBuiltIn, scope) === true;
}

function changedBy(node: AnyNode): AnyNode | undefined {
  if (node.type === 'AssignmentExpression') return node.left;
  const isDeletion = node.type === 'UnaryExpression' && node.operator === 'delete';
  return node.type === 'UpdateExpression' || isDeletion ? node.argument : undefined;
}

function rootOf(node: AnyNode): AnyNode {
  return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** Studies an expression in which the variable `subject` is the record. */
export function readsOf(expression: string, subject: string, scope?: Scope): Reads {
  const tree = library('acorn').parse(`(${expression}\n)`, { ecmaVersion: 'latest' });
  const fields: Field[] = [];
  let isSelfContained = true;
  let mayLoop = false;
  let mayChange = false;
  let assignsField = false;
  for (const lineage of lineages(tree)) {
    const node = lineage.at(-1)!;
    const variable = variableAt(lineage);
    const member = node.type === 'MemberExpression' ? memberName(node) : undefined;
    const changed = changedBy(node);
    const changedRoot = changed && rootOf(changed);

    if (variable === subject) fields.push(fieldAt(lineage));
    else if (variable === 'eval' || variable === 'arguments') fields.push([]);
    const isFree =
      variable !== undefined &&
      variable !== subject &&
      !lineage.some((each) => namesBoundBy(each).includes(variable));
    if (isFree && !isSharedGlobal(variable, scope)) isSelfContained = false;
    if (node.type === 'ThisExpression' || changed) isSelfContained = false;
    if (member !== undefined && wasAddedByUser(member)) isSelfContained = false;
    mayLoop ||= /Call|New|Tagged/.test(node.type);
    mayChange ||= changed !== undefined || CHANGING_METHODS.test(member ?? '');
    assignsField ||= changedRoot?.type === 'Identifier' && changedRoot.name === subject;
  }
  return { fields, isSelfContained, mayLoop, mayChange, assignsField };
}
