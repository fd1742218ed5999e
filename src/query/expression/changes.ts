// What an expression changes, as far as its text shows.
import type { AnyNode, CallExpression, MemberExpression } from 'acorn';
import { calledMethod, isLocal, lineages, memberName, type Lineage } from './syntax-tree.js';

/** Not `add` and `set`, which return a new value in many libraries, such as decimal.js. */
const MUTATING_METHOD =
  /^(?:sort|reverse|push|pop|shift|unshift|splice|fill|copyWithin|delete|clear|set(?:UTC)?(?:FullYear|Month|Date|Hours|Minutes|Seconds|Milliseconds|Time))$/;
/** Functions of `Object` and `Reflect` that change their first argument. */
const MUTATING_FUNCTION = /^(?:assign|set|setPrototypeOf|freeze|seal|de(?:fine|lete)Propert\w+)$/;
const COPYING_METHOD =
  /^(?:slice|split|map|filter|concat|flat|flatMap|match|keys|values|entries|from|of|parse|with|to[A-Z]\w+)$/;

/** Whether the expression makes a new object, which may be changed freely. */
function isNew(node: AnyNode | null | undefined): boolean {
  if (!node) return false;
  if (node.type === 'ChainExpression') return isNew(node.expression);
  if (node.type === 'LogicalExpression') return isNew(node.left) && isNew(node.right);
  const method = calledMethod(node) ?? '';
  if (method === 'sort' || method === 'reverse') return isNew(receiverOf(node));
  return /^(?:Array|Object|New)Expression$/.test(node.type) || COPYING_METHOD.test(method);
}

const receiverOf = (call: AnyNode) => ((call as CallExpression).callee as MemberExpression).object;

/** Whether the node gives this variable a new object: `const seen = {}`, or `reduce` from `{}`. */
function startsAsNew(name: string, node: AnyNode): boolean {
  const isName = (id: AnyNode | undefined) => id?.type === 'Identifier' && id.name === name;
  if (node.type === 'VariableDeclarator') return isName(node.id) && isNew(node.init);
  const [callback, initial] =
    calledMethod(node) === 'reduce' ? (node as CallExpression).arguments : [];
  return (
    callback !== undefined && 'params' in callback && isName(callback.params[0]) && isNew(initial)
  );
}

function isOwnObject(node: AnyNode, lineage: Lineage): boolean {
  if (node.type !== 'Identifier') return isNew(node);
  const parts = isLocal(node.name, lineage) ? [...lineages(lineage[0]!)] : [];
  return parts.some((part) => startsAsNew(node.name, part.at(-1)!));
}

function assignmentTarget(node: AnyNode): AnyNode | undefined {
  if (node.type === 'AssignmentExpression') return node.left;
  if (node.type === 'ForOfStatement' || node.type === 'ForInStatement') {
    return node.left.type === 'VariableDeclaration' ? undefined : node.left;
  }
  const isDeletion = node.type === 'UnaryExpression' && node.operator === 'delete';
  return node.type === 'UpdateExpression' || isDeletion ? node.argument : undefined;
}

/** Whether it assigns, increments or deletes anything but its own variables and objects. */
export function assignsOutside(lineage: Lineage): boolean {
  const target = assignmentTarget(lineage.at(-1)!);
  if (target?.type === 'Identifier') return !isLocal(target.name, lineage);
  if (target?.type === 'MemberExpression') return !isOwnObject(target.object, lineage);
  return target !== undefined;
}

/** For a call such as `tags.sort()` or `Object.assign(user, …)`: its name, and what it changes. */
function mutationBy(node: AnyNode): { name: string; changed: AnyNode | undefined } | undefined {
  const name = calledMethod(node);
  if (name === undefined) return undefined;
  const [receiver, [first]] = [receiverOf(node), (node as CallExpression).arguments];
  if (receiver.type === 'Identifier' && ['Object', 'Reflect'].includes(receiver.name)) {
    return MUTATING_FUNCTION.test(name) ? { name, changed: first } : undefined;
  }
  if (MUTATING_METHOD.test(name)) return { name, changed: receiver };
  const isIndirect = (name === 'call' || name === 'apply') && receiver.type === 'MemberExpression';
  const borrowed = (isIndirect && memberName(receiver)) || '';
  return MUTATING_METHOD.test(borrowed) ? { name: borrowed, changed: first } : undefined;
}

/** The name of the call that ends the lineage, if it may change a part of the record. */
export function mutatingCall(lineage: Lineage, subject: string): string | undefined {
  const { name, changed } = mutationBy(lineage.at(-1)!) ?? {};
  if (!changed || isOwnObject(changed, lineage)) return undefined;
  // `seen.push($)` fills a variable of the user's, which is no accident.
  const isUserVariable =
    changed.type === 'Identifier' && changed.name !== subject && !isLocal(changed.name, lineage);
  return isUserVariable ? undefined : name;
}
