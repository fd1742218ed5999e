// The JavaScript that the user types at `c`, `&`, `f` and `--eval`.
import { runInContext, runInThisContext, type Context } from 'node:vm';
import type { AnyNode, Program } from 'acorn';
import { library } from '../support/libraries.js';
import { wait, type Task } from '../support/task.js';
import { isObject } from './reflect.js';

/** The console whose variables expressions can use. Without one, the program's globals. */
export type Scope = Context | undefined;

export function runInScope(code: string, scope: Scope): unknown {
  const options = { displayErrors: false, filename: 'expression' };
  return scope ? runInContext(code, scope, options) : runInThisContext(code, options);
}

/** `.length` and `[0]` are short for `$.length` and `$[0]`. */
export function withSubject(source: string): string {
  const text = source.trim();
  const isMember = /^\??\.[^\d.]/.test(text);
  const isSubscript = /^\[\s*(?:-?\d+|"[^"]*"|'[^']*'|[\w.]+)\s*\]/.test(text);
  return isMember || isSubscript ? `$${text}` : text;
}

/** Compiles one expression as a function of `$`, without running it. Throws on a syntax error. */
export function compileFunction(expression: string, scope: Scope): (subject: unknown) => unknown {
  return runInScope(`(($) => (${expression}\n))`, scope) as (subject: unknown) => unknown;
}

function parse(source: string): { text: string; program: Program } {
  const options = { ecmaVersion: 'latest', allowAwaitOutsideFunction: true } as const;
  const read = (text: string) => ({ text, program: library('acorn').parse(text, options) });
  try {
    // In parentheses, a leading brace starts an object and not a block.
    return read(`(${source}\n)`);
  } catch {
    return read(source);
  }
}

type Edit = readonly [start: number, end: number, text: string];

function awaitEdits(node: AnyNode): Edit[] {
  if (node.type.includes('Function')) return [];
  const children = Object.values(node).flat();
  const inner = children.flatMap((child: unknown) =>
    isObject(child) && 'type' in child ? awaitEdits(child as AnyNode) : [],
  );
  if (node.type !== 'AwaitExpression') return inner;
  return [
    [node.start, node.start + 'await'.length, '(yield '],
    ...inner,
    [node.end, node.end, ')'],
  ];
}

/**
 * The source as the body of a generator, with `yield` for `await`. Each stretch between two awaits
 * then runs when the viewer resumes it, where it can be interrupted, and not in a microtask.
 */
function generatorBody(source: string): string {
  const { text, program } = parse(source);
  const edits = awaitEdits(program);
  const last = program.body.at(-1);
  if (last?.type === 'ExpressionStatement') edits.unshift([last.start, last.start, ';return ']);
  return edits
    .toSorted((a, b) => a[0] - b[0])
    .reduceRight(
      (body, [start, end, insert]) => body.slice(0, start) + insert + body.slice(end),
      text,
    );
}

/** Compiles an expression or statements, which may use `await`. Throws on a syntax error. */
export function compileTask(source: string, scope: Scope): (subject: unknown) => Task<unknown> {
  const code = `(function* ($) {${generatorBody(withSubject(source))}\n})`;
  const start = runInScope(code, scope) as (subject: unknown) => Generator<unknown, unknown>;
  return function* (subject) {
    const run = start(subject);
    let next = run.next();
    while (!next.done) {
      const awaited = next.value;
      let answer: unknown;
      try {
        answer = isObject(awaited) ? yield* wait(() => awaited) : awaited;
      } catch (error) {
        next = run.throw(error);
        continue;
      }
      next = run.next(answer);
    }
    return next.value;
  };
}
