// A source file that was compiled into one or more scripts, as a module with its source names.
import { shortPath } from '#core/runtime/paths.js';
import type { Script } from '#sources/values/inspector/scripts.js';
import { closureOf, type Closure } from '../debugger/closures.js';
import { exportedVariables, type Values } from '../debugger/variables.js';
import type { BindingScope, ScriptBindings } from '#sources/values/bindings/script-bindings.js';
import { bySourceName, namedVariables } from '../source-names/named-variables.js';
import { LoadedModule } from './loaded-module.js';

/** One instance of the file's code. Next.js, for one, may put a file in the bundle of each route. */
interface Copy {
  readonly script: Script;
  readonly bindings: ScriptBindings;
  /** The scope that has the file's top-level variables, and perhaps those of other files. */
  readonly scope: BindingScope;
  sample?: object;
}

/** The outermost scopes that have variables of the file. */
function topScopesOf(file: string, scope: BindingScope): BindingScope[] {
  return scope.files.has(file)
    ? [scope]
    : scope.children.flatMap((each) => topScopesOf(file, each));
}

const variablesOf = ({ scriptId, position, scopes }: Closure) =>
  namedVariables(scriptId, { position }, scopes);

export class SourceModule extends LoadedModule {
  /** The module that was compiled from this file alone, if there is one. */
  compiled: LoadedModule | undefined;
  /** Newest first, as a reload leaves the older ones behind. */
  readonly #copies: Copy[] = [];

  constructor(file: string) {
    super(file);
    this.mayHaveVariables = false;
  }

  override get sample(): object | undefined {
    return this.#copies.find(({ sample }) => sample)?.sample;
  }

  override get exports(): unknown {
    return this.compiled?.exports;
  }

  override get isComplete(): boolean {
    return !this.mayHaveVariables || this.#copies.every(({ sample }) => sample);
  }

  addScript(script: Script, bindings: ScriptBindings): void {
    this.scriptIds.add(script.id);
    this.source = bindings.original.read(this.file);
    for (const scope of topScopesOf(this.file, bindings.top)) {
      const own = [...scope.bindings.values()].filter(({ file }) => file === this.file);
      if (scope.name !== undefined || !own.some(({ isCaptured }) => isCaptured)) continue;
      this.#copies.unshift({ script, bindings, scope });
      this.mayHaveVariables = true;
    }
  }

  override mayDefine(functionText: string): boolean {
    return this.#copies.some(({ script }) => script.source?.includes(functionText));
  }

  override offer(fn: object, { scriptId, position }: Closure): void {
    for (const copy of this.#copies) {
      if (copy.sample || copy.script.id !== scriptId) continue;
      const around = copy.bindings.scopesAt(position);
      const own = around.find(({ kind }) => kind !== 'other');
      if (around.includes(copy.scope) && own !== copy.scope) copy.sample = fn;
    }
  }

  override variables(): Values {
    const copy = this.#copies.find(({ sample }) => sample);
    return new Map([...exportedVariables(this.exports), ...(copy ? this.#variablesIn(copy) : [])]);
  }

  override otherCopies(): [string, Values][] {
    const others = this.#copies.filter(({ sample }) => sample).slice(1);
    return others.map((copy) => [
      `copy in ${shortPath(copy.script.file)}`,
      this.#variablesIn(copy),
    ]);
  }

  override innerScopesOf(closure: Closure): { name: string; values: Values }[] {
    const isInner = (scope: BindingScope) => !this.#copies.some((copy) => copy.scope === scope);
    return variablesOf(closure).flatMap((variables) => {
      const own = variables.find(({ binding }) => binding?.file === this.file)?.binding;
      if (!own || !isInner(own.scope)) return [];
      let owner = own.scope;
      while (owner.kind === 'other' && owner.parent) owner = owner.parent;
      return { name: owner.name ?? 'anonymous', values: bySourceName(variables) };
    });
  }

  #variablesIn({ sample, scope }: Copy): Values {
    const closure = closureOf(sample!);
    const all = closure ? variablesOf(closure).flat() : [];
    const isOwn = ({ binding }: (typeof all)[number]) =>
      binding?.scope === scope && binding.file === this.file && binding.hasSourceName;
    return bySourceName(all.filter(isOwn));
  }
}
