// The variables of one frame under their source names, and the compiled code that reads each.
import type { Debugger } from 'node:inspector';
import { mayBeRenamed } from '#sources/values/bindings/minified.js';
import { isTopLevel, type Place } from '#sources/values/bindings/script-bindings.js';
import { bindingsOf } from '../source-names/mapped-scripts.js';
import {
  importsOf,
  namedVariables,
  nameInFile,
  type NamedVariable,
} from '../source-names/named-variables.js';
import { sourceLineAt, type SourceLine } from './source-lines.js';
import { exportedVariables, type Values } from './variables.js';

/** Stands for a variable of the source that the compiled code lacks. */
export const REMOVED = Symbol('removed');

const codeOf = ({ compiledName, isShadowed }: NamedVariable) =>
  isShadowed ? undefined : compiledName;

interface FrameScope {
  readonly type: string;
  /** V8's copy of the variables. */
  readonly object: object;
  readonly end: Debugger.Location | undefined;
}

export class FrameVariables {
  /** The variables of the function and its blocks. */
  readonly locals: Values = new Map();
  /** The variables of the enclosing functions and of the module. */
  readonly closures: Values = new Map();
  /** The names among `closures` that are the module's. */
  readonly moduleNames = new Set<string>();
  /** Not shown, but known to `c`: compiled names, and the variables of a bundle's other files. */
  readonly #unlisted: Values = new Map();
  readonly #code = new Map<string, string>();

  /** `scopes` are innermost first. `line` is absent for evaluated code. */
  constructor(scopes: readonly FrameScope[], place: Place, line: SourceLine | undefined) {
    const named = namedVariables(line?.script.id ?? '', place, scopes);
    // At the top level of an ES module there is no function, and all is local.
    const lastLocal = scopes.findIndex(({ type }) => type === 'local');
    const outermost = scopes.findLastIndex(({ type }) => type === 'closure' || type === 'module');
    for (const [index, variables] of named.entries()) {
      const values = lastLocal < 0 || index <= lastLocal ? this.locals : this.closures;
      for (const variable of variables) this.#addShown(values, variable, line, index >= outermost);
    }
    if (!line?.script.map) return;
    const isRenamed = ({ binding }: NamedVariable) =>
      binding && binding.name !== binding.compiledName;
    if (named.flat().some(isRenamed)) this.#markInlinedLocals(place, line);
    this.#addUnlisted(named.flat(), line);
  }

  get names(): string[] {
    return [...this.locals.keys(), ...this.closures.keys(), ...this.#unlisted.keys()];
  }

  /** The code that reads this variable in the frame, or `undefined` if there is none. */
  codeFor(name: string): string | undefined {
    return this.#code.get(name);
  }

  holderOf(name: string): Values {
    if (this.locals.has(name)) return this.locals;
    return this.closures.has(name) ? this.closures : this.#unlisted;
  }

  /** Adds a local variable that no code can read, in place of any outer one of its name. */
  addUnreachable(name: string, value: unknown): void {
    this.closures.delete(name);
    this.#code.delete(name);
    (value === REMOVED ? this.#unlisted : this.locals).set(name, value);
  }

  /** Returns false if an inner variable has the name already. */
  #add(values: Values, name: string, value: unknown, code: string | undefined): boolean {
    if (this.holderOf(name).has(name)) return false;
    values.set(name, value);
    if (code !== undefined) this.#code.set(name, code);
    return true;
  }

  #addShown(
    values: Values,
    variable: NamedVariable,
    line: SourceLine | undefined,
    isOutermost: boolean,
  ): void {
    const { binding, compiledName, value } = variable;
    const code = codeOf(variable);
    for (const { name, member, value: imported } of importsOf(variable, line?.file)) {
      const isAdded = this.#add(
        values,
        name,
        imported,
        code && `${code}[${JSON.stringify(member)}]`,
      );
      if (isAdded && values === this.closures) this.moduleNames.add(name);
    }
    const isBundle = (line?.script.sources.length ?? 0) > 1;
    const name =
      binding && isBundle ? nameInFile(binding, line?.file) : (binding?.name ?? compiledName);
    if (name === undefined || !this.#add(values, name, value, code)) return;
    const isOfModule = isOutermost || (binding !== undefined && isTopLevel(binding));
    if (isOfModule && values === this.closures) this.moduleNames.add(name);
  }

  /** If a minifier has inlined a local variable, its name must not give an outer one. */
  #markInlinedLocals(place: Place, line: SourceLine): void {
    const { script } = line;
    if (!bindingsOf(script.id)?.runningFunction(place)) return;
    const start = sourceLineAt(script, { ...place.functionStart!, scriptId: script.id });
    if (start.file !== line.file) return;
    // The function's first line is left out, as it may declare the function itself.
    const body = line.readLines()?.slice(start.line, line.line).join('\n') ?? '';
    for (const [name] of body.matchAll(/(?<=\b(?:const|let|var) )[\w$]+/g)) {
      if (this.closures.has(name)) this.addUnreachable(name, REMOVED);
    }
  }

  /** If the file itself has such a name, it means a variable that the minifier has removed. */
  #addUnlisted(variables: readonly NamedVariable[], { script, file }: SourceLine): void {
    const original = bindingsOf(script.id)?.original;
    const add = (name: string, variable: NamedVariable) => {
      const { binding, value } = variable;
      const isUnrenamed = binding?.file === file && binding.name === name && !mayBeRenamed(name);
      const isRemoved = original?.mentions(file, name) && !isUnrenamed;
      if (!isRemoved) this.#add(this.#unlisted, name, value, codeOf(variable));
      else if (!(name in globalThis)) this.#add(this.#unlisted, name, REMOVED, undefined);
    };
    const exported = variables.find(
      ({ compiledName, binding }) => compiledName === 'exports' && !binding,
    );
    for (const [name, value] of exportedVariables(exported?.value)) {
      this.#add(this.#unlisted, name, value, `exports[${JSON.stringify(name)}]`);
    }
    for (const each of variables) add(each.binding?.name ?? each.compiledName, each);
    for (const each of variables) add(each.compiledName, each);
  }
}
