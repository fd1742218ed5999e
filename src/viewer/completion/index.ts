// This folder completes JavaScript expressions and paths, in the viewer's prompts and the console.
import type { CompletionRequest, CompletionRule } from '#config/config.js';
import { escapeString, isIdentifier, quote } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { lazyValueOf } from '#core/tree/nodes.js';
import { VariableScope, withSubject, type Scope } from '#sources/values/expressions/expression.js';
import { valueNode } from '#sources/values/index.js';
import { inheritsFrom, isObject, ownData, prototypeChain } from '#sources/values/reflect.js';
import { globalOf } from '#sources/values/expressions/variables.js';
import { contextAt, splitMember, type CursorContext } from './context.js';
import { completeFile } from '#core/runtime/file-completion.js';
import { matchNames, type Completion } from '#core/text/completion.js';
import { keyNames, memberNames } from './names.js';
import { nodeAtPath, peek } from './peek.js';

interface CompletionOptions {
  /** What `$` stands for. */
  readonly subject?: Node;
  readonly scope: Scope;
  readonly rules: readonly CompletionRule[];
}

function isOfClass(receiver: unknown, wanted: NonNullable<CompletionRule['class']>): boolean {
  if (receiver === null || receiver === undefined) return false;
  const object = Object(receiver) as object;
  if (typeof wanted === 'string') return inheritsFrom(object, wanted);
  const prototype = ownData(wanted, 'prototype');
  return isObject(prototype) && prototypeChain(object).includes(prototype);
}

function applies(rule: CompletionRule, request: CompletionRequest): boolean {
  const { method, line, receiver, argument } = request;
  const fitsMethod = (wanted: string | RegExp) =>
    typeof wanted === 'string' ? wanted === method : (method?.search(wanted) ?? -1) >= 0;
  return (
    (rule.method === undefined || fitsMethod(rule.method)) &&
    (rule.class === undefined || isOfClass(receiver, rule.class)) &&
    (rule.pattern === undefined ? method !== undefined : line.search(rule.pattern) >= 0) &&
    (rule.argument === undefined || rule.argument === argument)
  );
}

function namesByRule(
  line: string,
  prefix: string,
  { call }: CursorContext,
  options: CompletionOptions,
): string[] {
  if (options.rules.length === 0) return [];
  const { owner, name } = splitMember(call?.callee ?? '');
  const node = owner ? peek(owner, options.subject, options.scope) : undefined;
  const receiver = node && lazyValueOf(node);
  const request = { line, prefix, method: call && name, receiver, argument: call?.argument };
  return options.rules
    .filter((rule) => applies(rule, request))
    .flatMap((rule) => Array.from(rule.complete(request), String));
}

function keysInString({ subscripted, call }: CursorContext, options: CompletionOptions): string[] {
  const { owner, name } = splitMember(call?.callee ?? '');
  const isLookup = ['get', 'has', 'delete'].includes(name) && call?.argument === 0;
  const expression = subscripted ?? (isLookup ? owner : undefined);
  const node = expression ? peek(expression, options.subject, options.scope) : undefined;
  if (!node) return [];
  return keyNames(node, !subscripted && node.kind === 'map' ? 'entry' : 'property');
}

/** The names that match what is typed, escaped for a string in these quotes. */
function matchInQuotes(names: readonly string[], mark: string, typed: string): string[] {
  const escaped = names.map(escapeString);
  const inQuotes =
    mark === '"' ? escaped : escaped.map((name) => name.replaceAll(mark, `\\${mark}`));
  return matchNames(inQuotes, typed);
}

function variableNames(scope: Scope): string[] {
  const nearest = scope instanceof VariableScope ? scope.variables.names : [];
  return [...nearest, ...memberNames(valueNode(globalOf(scope)))];
}

function namesOn(owner: string, { subject, scope }: CompletionOptions): string[] {
  const node = peek(owner, subject, scope);
  return node ? memberNames(node) : [];
}

function completeInSource(line: string, options: CompletionOptions): Completion {
  const context = contextAt(line);
  const { string } = context;
  if (string) {
    const typed = line.slice(string.start);
    const names = [
      ...namesByRule(line, typed, context, options),
      ...keysInString(context, options),
    ];
    const candidates = matchInQuotes(names, string.quote, typed);
    const isFile = candidates.length === 0 && !context.subscripted;
    return isFile ? completeFile(line, string.start) : { start: string.start, candidates };
  }

  const { owner, name } = splitMember(context.chain);
  const start = line.length - name.length;
  const fromRules =
    owner === undefined ? matchNames(namesByRule(line, name, context, options), name) : [];
  if (fromRules.length > 0) return { start, candidates: fromRules };
  const names = owner === undefined ? variableNames(options.scope) : namesOn(owner, options);
  return { start, candidates: matchNames(names.filter(isIdentifier), name) };
}

/** Completes JavaScript. No code with effects is run, other than the user's own rules. */
export function completeExpression(line: string, options: CompletionOptions): Completion {
  const isShorthand = /^(?:\??\.|\[\s*["'])/.test(line) || withSubject(line) !== line.trim();
  const prefix = options.subject && isShorthand ? '$' : '';
  const { start, candidates } = completeInSource(prefix + line, options);
  return { start: start - prefix.length, candidates };
}

/** Completes a path in any of the notations that `:` takes. */
export function completePath(line: string, root: Node): Completion {
  const namesAt = (path: string, kind: 'property' | 'entry' = 'property') => {
    const node = nodeAtPath(root, path);
    return node ? keyNames(node, kind) : [];
  };
  if (line.startsWith('/')) {
    const start = line.lastIndexOf('/') + 1;
    const names = namesAt(line.slice(0, start - 1));
    const steps = names.map((name) => name.replaceAll('~', '~0').replaceAll('/', '~1'));
    return { start, candidates: matchNames(steps, line.slice(start)) };
  }
  const open = /^(.*?)\.?(\[|\.get\()(["'])([^"']*)$/s.exec(line);
  if (open) {
    const [, path = '', bracket, mark = '', typed = ''] = open;
    const names = namesAt(path, bracket === '[' ? 'property' : 'entry');
    return { start: line.length - typed.length, candidates: matchInQuotes(names, mark, typed) };
  }
  const { owner = '', name } = splitMember(line);
  const candidates = matchNames(namesAt(owner), name);
  return {
    start: line.length - name.length,
    candidates: candidates.map((each) => (isIdentifier(each) ? each : quote(each))),
  };
}
