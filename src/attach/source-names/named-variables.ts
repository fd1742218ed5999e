// Matches the variables that V8 lists with the bindings of the script, and so names them.
import { isBoilerplate, readVariable, valuesOf, type Values } from '../debugger/variables.js';
import type { Binding, Place } from '#sources/values/bindings/script-bindings.js';
import { bindingsOf } from './mapped-scripts.js';
import type { Position } from '#sources/values/inspector/scripts.js';

interface ListedScope {
  /** V8's copy of the variables. */
  readonly object: object;
  /** V8 gives this for a frame, and not for a closure. */
  readonly end?: Position;
}

export interface NamedVariable {
  readonly compiledName: string;
  readonly value: unknown;
  /** Absent in a script without a source map. */
  readonly binding: Binding | undefined;
  /** An inner variable has the same compiled name, so code at this position cannot reach it. */
  readonly isShadowed: boolean;
}

/** The variables of each scope, innermost first. */
export function namedVariables(
  scriptId: string,
  place: Place,
  listed: readonly ListedScope[],
): NamedVariable[][] {
  const bindingOf = bindingsOf(scriptId)?.matcherAt(place);
  const seenNames = new Set<string>();
  return listed.map(({ object, end }) =>
    Array.from(valuesOf(object), ([compiledName, value]) => {
      const binding = bindingOf?.(compiledName, end);
      const isShadowed = seenNames.has(compiledName);
      seenNames.add(compiledName);
      return { compiledName, value, binding, isShadowed };
    }),
  );
}

/** Reading an import calls a getter that the compiler wrote, which only returns the variable. */
export function importsOf({ binding, value }: NamedVariable, file: string | undefined) {
  const imports = binding?.imports.filter((each) => each.file === file) ?? [];
  return imports.map(({ name, member }) => {
    const imported = readVariable(() => (value as Record<string, unknown>)[member]);
    return { name, member, value: imported };
  });
}

/** What a file of a bundle calls the variable, or `undefined` if it is another file's. */
export function nameInFile(binding: Binding, file: string | undefined): string | undefined {
  if (binding.file === file && binding.hasSourceName) return binding.name;
  // A bundler's helpers have no source name, and map to wherever they are used.
  return binding.hasSourceName || !binding.isCaptured
    ? binding.namesByFile.get(file ?? '')
    : undefined;
}

/** By source name. If two have the same, the first is kept. */
export function bySourceName(variables: readonly NamedVariable[]): Values {
  const values: Values = new Map();
  for (const { binding, compiledName, value } of variables) {
    const name = binding?.name ?? compiledName;
    if (!values.has(name) && !(binding && isBoilerplate(compiledName))) values.set(name, value);
  }
  return values;
}
