// The one analyser of the JavaScript in `&`, `--where`, `--group` and `--sort`: which fields it
// reads, whether a worker thread can run it, and whether it changes anything.
import type { AnyNode } from 'acorn';
import { runInScope, type Scope } from '#sources/values/expressions/expression.js';
import {
  isLocal,
  lineages,
  memberName,
  parseExpression,
  variableAt,
  type Lineage,
} from './syntax-tree.js';
import { assignsOutside, mutatingCall } from './changes.js';

/** Globals that are the same in every thread, and hold nothing of the user's. */
const SHARED_GLOBALS = new Set(
  `Array BigInt Boolean Buffer Date Infinity JSON Map Math NaN Number Object RegExp Set String URL
  URLSearchParams atob btoa decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN
  parseFloat parseInt undefined`.split(/\s+/),
);
const PROTOTYPES = [Object, Array, String, Number, Boolean, BigInt, Date, RegExp, Map, Set].map(
  ({ prototype }) => prototype as object,
);

export interface Analysis {
  /** The parts of the record that it can reach. The empty field stands for the whole record. */
  readonly fields: readonly (readonly string[])[];
  /** The names directly after `$`, methods included. */
  readonly names: readonly string[];
  /** The variables that it uses and does not declare, other than `$` and the common globals. */
  readonly variables: readonly string[];
  /** It uses no variable or method of the user's, so it means the same in another thread. */
  readonly isSelfContained: boolean;
  /** It makes a call, which may never return. */
  readonly mayLoop: boolean;
  /** It assigns, increments or deletes something that is not its own. */
  readonly assigns: boolean;
  /** The method by which it may change a part of the record, such as `sort`. */
  readonly mutatingCall: string | undefined;
}

const isCallOf = (node: AnyNode | undefined, callee: AnyNode) =>
  (node?.type === 'CallExpression' && node.callee === callee) ||
  (node?.type === 'TaggedTemplateExpression' && node.tag === callee);

/** The names that follow a variable, as in `$.user.name`, without a method that is called. */
function fieldAt(lineage: Lineage): string[] {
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

function memberOf(variable: string, node: AnyNode): string | undefined {
  if (node.type !== 'MemberExpression' || node.object.type !== 'Identifier') return undefined;
  return node.object.name === variable ? memberName(node) : undefined;
}

function isNative(value: unknown): boolean {
  return typeof value !== 'function' || Function.prototype.toString.call(value).includes('[native');
}

const builtInMembers = (name: string) =>
  PROTOTYPES.flatMap((prototype) => Object.getOwnPropertyDescriptor(prototype, name) ?? []);

export const isBuiltInMember = (name: string) => builtInMembers(name).length > 0;

/** The user may have a variable of the same name, as in `const URL = '…'`. */
function isSharedGlobal(name: string, scope: Scope): boolean {
  if (!SHARED_GLOBALS.has(name)) return false;
  if (['undefined', 'NaN', 'Infinity'].includes(name)) return true;
  const isBuiltIn = `typeof ${name} !== 'undefined' && (${name}?.name ?? ${name}?.[Symbol.toStringTag]) === '${name}'`;
  return runInScope(isBuiltIn, scope) === true;
}

/** Whether the node is `this`, a variable of the user's, or a method that the user has patched in. */
function needsThisThread(lineage: Lineage, subject: string, scope: Scope): boolean {
  const node = lineage.at(-1)!;
  if (node.type === 'MemberExpression') {
    const members = builtInMembers(memberName(node) ?? '');
    return members.some((member) => !Object.values(member).every(isNative));
  }
  const name = variableAt(lineage);
  if (name === undefined) return node.type === 'ThisExpression';
  return name !== subject && !isLocal(name, lineage) && !isSharedGlobal(name, scope);
}

/** `subject` is the expression's name for the record. Throws a SyntaxError. */
export function analyse(expression: string, scope?: Scope, subject = '$'): Analysis {
  const all = [...lineages(parseExpression(expression))];
  const nodes = all.map((lineage) => lineage.at(-1)!);
  const outside = all.filter((lineage) => needsThisThread(lineage, subject, scope));
  return {
    fields: all.flatMap((lineage) => {
      const name = variableAt(lineage);
      if (name === subject) return [fieldAt(lineage)];
      return name === 'eval' || name === 'arguments' ? [[]] : [];
    }),
    names: nodes.flatMap((node) => memberOf(subject, node) ?? []),
    variables: outside.flatMap((lineage) => variableAt(lineage) ?? []),
    isSelfContained: outside.length === 0,
    mayLoop: nodes.some(({ type }) => /Call|New|Tagged/.test(type)),
    assigns: all.some(assignsOutside),
    mutatingCall: all.map((lineage) => mutatingCall(lineage, subject)).find(Boolean),
  };
}
