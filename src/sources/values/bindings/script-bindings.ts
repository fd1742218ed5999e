// This folder gives compiled code its source names back. A source map names positions, not
// variables, so the script is parsed, and each variable is named after what its uses map to.
// - A *binding* is one declared variable of the compiled code.
// - Its *compiled name* is what V8 knows it by, and its *source name* is what its author wrote.
import type { Identifier, Node as SyntaxNode, Options, Program } from 'acorn';
import { analyze, type Scope, type Variable } from 'eslint-scope';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { bisect } from '#core/bisect.js';
import { orUndefined } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import type { Position } from '../inspector/scripts.js';
import { OriginalText, type Original } from './original-text.js';

const WORD = /^[\p{ID_Start}_$][\p{ID_Continue}$]*/u;
const KEYWORD =
  /^(?:async|await|break|case|catch|class|const|constructor|continue|default|delete|do|else|enum|export|false|for|function|if|import|let|new|null|return|super|switch|this|throw|true|try|typeof|undefined|var|void|while|yield)$/;
const MEMBER = /^(?:\.([\w$]+)|\["([^"\\]+)"\])/;
const NAMED_FUNCTION =
  /^(?:export\s+(?:default\s+)?)?(?:async\s+)?(?:function\s*\*?\s*|class\s+)(?!extends\b)([\w$]+)/;
const MAX_MINIFIED_LENGTH = 3;
const MAX_MEMBER_LENGTH = 100;
/** How many uses of a variable are sampled to choose its name. */
const MAX_VOTES = 8;

export interface Binding {
  readonly compiledName: string;
  /** The source name, or else the compiled one. */
  readonly name: string;
  readonly hasSourceName: boolean;
  /** The source file that declares it. Absent for a bundler's own variables. */
  readonly file: string | undefined;
  readonly scope: BindingScope;
  /** Whether a closure can have it. V8 drops the other variables. */
  readonly isCaptured: boolean;
  /** What each file that uses it calls it. An import may rename it. */
  readonly namesByFile: ReadonlyMap<string, string>;
  /** Imports that were compiled to its members, as `db_1.cache` is. */
  readonly imports: readonly { file: string; name: string; member: string }[];
}

/** Positions are offsets in the script. */
export interface BindingScope {
  readonly start: number;
  readonly end: number;
  readonly kind: 'function' | 'class' | 'other';
  readonly parent: BindingScope | undefined;
  readonly children: BindingScope[];
  readonly bindings: Map<string, Binding>;
  /** The source files that have named variables here. */
  readonly files: Set<string | undefined>;
  /** The source name of the function or class. */
  name?: string;
}

/** Where a closure's function is, or where a frame is. Only a frame has `functionStart`. */
export interface Place {
  readonly position: Position;
  readonly functionStart?: Position;
}

interface MappedScript {
  readonly source: string;
  readonly map: TraceMap;
  /** Where V8 counts its first character to be. */
  readonly start?: Position;
}

/** A longer script is not parsed. Each megabyte takes about a second, and 100 MB of memory. */
export const MAX_SCRIPT_LENGTH = 8 * 2 ** 20;

function parse(source: string) {
  const lenient: Options = { ecmaVersion: 'latest', ranges: true, allowAwaitOutsideFunction: true };
  const parseAs = (sourceType: 'script' | 'module') =>
    orUndefined(() => {
      const options = { ...lenient, sourceType, allowReturnOutsideFunction: true };
      return library('acorn').parse(source, options);
    });
  return parseAs('script') ?? parseAs('module');
}

/** The name at a position, if that is a variable's. */
function nameAt(original: Original | undefined): string | undefined {
  if (!original?.isExact || original.isAfterDot) return undefined;
  const word = original.text === undefined ? original.name : WORD.exec(original.text)?.[0];
  return word === undefined || KEYWORD.test(word) ? undefined : word;
}

/** Of names that are equally frequent, the first. */
function mostFrequent(names: readonly string[]): string | undefined {
  const countOf = (name: string) => names.filter((each) => each === name).length;
  return names.toSorted((a, b) => countOf(b) - countOf(a))[0];
}

export class ScriptBindings {
  readonly top: BindingScope;
  readonly original: OriginalText;
  /** The bindings of `export { a as b }`, by the name that they are exported under. */
  readonly exports = new Map<string, Binding>();
  readonly #source: string;
  readonly #lineStarts = [0];
  readonly #start: Position;

  /** `undefined` if the script cannot be parsed. */
  static of(script: MappedScript): ScriptBindings | undefined {
    const tree = parse(script.source);
    if (!tree) return undefined;
    const sourceType = tree.sourceType === 'module' ? 'module' : 'commonjs';
    const options = { ecmaVersion: 2025, sourceType, ignoreEval: true } as const;
    const top = orUndefined(() => analyze(tree as never, options).globalScope?.childScopes[0]);
    return top && new ScriptBindings(script, top, tree);
  }

  private constructor(script: MappedScript, top: Scope, tree: Program) {
    this.original = new OriginalText(script.map);
    this.#source = script.source;
    this.#start = script.start ?? { lineNumber: 0 };
    for (const { index, 0: lineBreak } of this.#source.matchAll(/\r\n|[\n\r\u2028\u2029]/g)) {
      this.#lineStarts.push(index + lineBreak.length);
    }
    this.top = this.#convert(top, undefined, new Map());
    for (const node of tree.body) {
      if (node.type !== 'ExportNamedDeclaration' || node.source) continue;
      for (const { local, exported } of node.specifiers) {
        const binding = local.type === 'Identifier' && this.top.bindings.get(local.name);
        if (binding && exported.type === 'Identifier') this.exports.set(exported.name, binding);
      }
    }
  }

  #offsetOf({ lineNumber, columnNumber = 0 }: Position): number {
    const line = lineNumber - this.#start.lineNumber;
    const indent = line === 0 ? (this.#start.columnNumber ?? 0) : 0;
    return (this.#lineStarts[line] ?? this.#source.length) + columnNumber - indent;
  }

  /** The scopes around a position, innermost first. */
  scopesAt(position: Position): BindingScope[] {
    const offset = this.#offsetOf(position);
    const scopes = [];
    for (let scope: BindingScope | undefined = this.top; scope;) {
      scopes.unshift(scope);
      scope = scope.children.find(({ start, end }) => start <= offset && offset < end);
    }
    return scopes;
  }

  /** The scope of the function or class that V8 locates at this position. */
  functionAt(position: Position, kind: 'function' | 'class' = 'function') {
    return this.scopesAt(position).find((scope) => scope.kind === kind);
  }

  /** V8 locates a class at its constructor, or at its start if it has none. */
  functionOrClassName(position: Position): string | undefined {
    const scope = this.scopesAt(position).find(({ kind }) => kind !== 'other');
    const before = this.#source.slice(
      Math.max(0, (scope?.start ?? 0) - 'constructor '.length),
      scope?.start,
    );
    return scope?.kind === 'function' && /constructor ?$/.test(before)
      ? scope.parent?.name
      : scope?.name;
  }

  /** The function that a frame runs. V8 locates a script's top level at its first character. */
  runningFunction({ position, functionStart }: Place): BindingScope | undefined {
    const scope =
      functionStart && this.scopesAt(functionStart).find(({ kind }) => kind !== 'other');
    return scope && this.#offsetOf(position) <= scope.end ? scope : undefined;
  }

  /**
   * V8 may pause at the first character of an inner function, as in `const f = () => 1`, or just
   * past the last one of the function that is running.
   */
  #scopesOfFrame(place: Place): BindingScope[] {
    const around = this.scopesAt(place.position);
    const running = this.runningFunction(place);
    if (running && !around.includes(running)) return this.scopesAt(place.functionStart!);
    const inside = running ? around.slice(0, around.indexOf(running)) : around;
    return around.slice(inside.findLastIndex(({ kind }) => kind === 'function') + 1);
  }

  /**
   * Returns a function that gives the binding of each variable that V8 lists for a frame or a
   * closure, innermost first. A minifier gives many variables one name. Of the outer ones V8 keeps
   * only those that are captured, so the n-th variable that it lists under a name is the
   * n-th captured binding of that name.
   */
  matcherAt(place: Place) {
    const isFrame = place.functionStart !== undefined;
    const around = isFrame ? this.#scopesOfFrame(place) : this.scopesAt(place.position);
    const own = around.findIndex(({ kind }) => kind !== 'other');
    // A class has captured its own scope too, which holds its name.
    const ownCount = around[own]?.kind === 'class' ? own : own + 1;
    const scopes = isFrame ? around : around.slice(ownCount);
    const isRunning = (depth: number) => isFrame && (depth < ownCount || own < 0);
    const taken = new Set<Binding>();
    return (compiledName: string, scopeEnd?: Position): Binding | undefined => {
      const end = scopeEnd ? this.#offsetOf(scopeEnd) : 0;
      for (const [depth, scope] of scopes.entries()) {
        const binding = scope.bindings.get(compiledName);
        if (!binding || taken.has(binding) || scope.end < end) continue;
        if (!binding.isCaptured && !isRunning(depth)) continue;
        taken.add(binding);
        return binding;
      }
      return undefined;
    };
  }

  #originalAt(offset: number): Original | undefined {
    const starts = this.#lineStarts;
    const line = bisect(0, starts.length, (index) => starts[index]! <= offset) - 1;
    const indent = line === 0 ? (this.#start.columnNumber ?? 0) : 0;
    return this.original.at(line + this.#start.lineNumber, offset - starts[line]! + indent);
  }

  /** `valueNames` has the source names of the variables that functions and classes are put in. */
  #convert(scope: Scope, parent: BindingScope | undefined, valueNames: Map<object, string>) {
    const { start, end } = scope.block as unknown as SyntaxNode;
    const kind =
      parent && (scope.type === 'function' || scope.type === 'class') ? scope.type : 'other';
    const range = parent ? { start, end } : { start: 0, end: Infinity };
    const converted: BindingScope = {
      ...range,
      kind,
      parent,
      children: [],
      bindings: new Map(),
      files: new Set(),
    };
    for (const variable of scope.variables) {
      const [definition] = variable.defs;
      if (!definition) continue;
      const binding = this.#bindingOf(variable, converted);
      converted.bindings.set(variable.name, binding);
      if (binding.hasSourceName) converted.files.add(binding.file);
      const isFunction = definition.type === 'FunctionName' || definition.type === 'ClassName';
      const value =
        definition.type === 'Variable' ? definition.node.init : isFunction && definition.node;
      if (value && binding.hasSourceName && !valueNames.has(value)) {
        valueNames.set(value, binding.name);
      }
    }
    if (kind !== 'other') {
      const written = NAMED_FUNCTION.exec(this.#originalAt(start)?.text ?? '')?.[1];
      converted.name = written ?? valueNames.get(scope.block);
    }
    for (const child of scope.childScopes) {
      converted.children.push(this.#convert(child, converted, valueNames));
    }
    return converted;
  }

  #bindingOf(variable: Variable, scope: BindingScope): Binding {
    const definition = variable.defs[0]!;
    const declared = this.#originalAt((definition.name as unknown as Identifier).start);
    const usedNames = new Map<string, string[]>();
    const imports = new Map<string, Binding['imports'][number]>();
    for (const { identifier } of variable.references) {
      const { start, end } = identifier as unknown as Identifier;
      const used = this.#originalAt(start);
      if (!used || identifier === definition.name) continue;
      const imported = this.#importAt(used, end, nameAt(declared));
      if (imported) imports.set(`${imported.file}:${imported.name}`, imported);
      const names = usedNames.get(used.file) ?? [];
      const name = imported ? undefined : nameAt(used);
      if (name !== undefined && names.length < MAX_VOTES) names.push(name);
      if (!imported) usedNames.set(used.file, names);
    }
    const isImport = definition.type === 'ImportBinding';
    const file = isImport && !declared?.isExact ? undefined : declared?.file;
    const isNamed = isImport || hasSourceName(variable.name, declared);
    const votes = [...(usedNames.get(file ?? '') ?? []), nameAt(declared) ?? []].flat();
    const name = (isNamed ? mostFrequent(votes) : undefined) ?? variable.name;
    const nameIn = (user: string, names: string[]) =>
      (isNamed && user !== file ? mostFrequent(names) : undefined) ?? name;
    return {
      compiledName: variable.name,
      name,
      hasSourceName: isNamed,
      file,
      scope,
      isCaptured:
        !scope.parent ||
        variable.references.some(({ from }) => from.variableScope !== variable.scope.variableScope),
      namesByFile: new Map([...usedNames].map(([user, names]) => [user, nameIn(user, names)])),
      imports: [...imports.values()],
    };
  }

  /** The import that a use such as `db_1.cache` stands for. `end` is where `db_1` ends. */
  #importAt(used: Original, end: number, declaredName: string | undefined) {
    const name = nameAt(used);
    if (name === undefined || name === declaredName) return undefined;
    const [, dotted, quoted] = MEMBER.exec(this.#source.slice(end, end + MAX_MEMBER_LENGTH)) ?? [];
    const member = dotted ?? quoted;
    if (member === undefined || !this.original.isImported(used.file, name)) return undefined;
    // Then the variable is the import itself, and the source reads a member of it too.
    const writtenMember = /^[\w$]+[!?]?\.([\w$]+)/.exec(used.text ?? '')?.[1];
    return writtenMember === member ? undefined : { file: used.file, name, member };
  }
}

/** A compiler's temporary variable may map to the expression that it holds, such as `order.id`. */
function hasSourceName(compiledName: string, declared: Original | undefined): boolean {
  const name = nameAt(declared);
  if (name === undefined) return false;
  const isMinified = compiledName.length <= MAX_MINIFIED_LENGTH && !/^_[a-z]$/.test(compiledName);
  return isMinified || declared!.name === name || compiledName.replace(/^_|\$?\d+$/g, '') === name;
}

/** Whether it is declared at the top level of its source file. A bundler may have wrapped that. */
export function isTopLevel({ scope, file }: Binding): boolean {
  for (let outer = scope.parent; outer; outer = outer.parent) {
    if (outer.files.has(file)) return false;
  }
  return scope.name === undefined;
}
