// The names that minified functions and classes have in their source. They are known only at a
// pause or under `--attach`, where attach/source-names provides them.
import { cached } from '#core/cached.js';
import { className, functionName, ownData, prototypeChain } from './reflect.js';

export interface SourceNames {
  readonly name: string | undefined;
  parameter(compiledName: string): string;
}

type Namer = (fn: object) => SourceNames | undefined;

let namer: Namer | undefined;
let known = new WeakMap<object, SourceNames | null>();

export function useSourceNames(given: Namer | undefined): void {
  namer = given;
  known = new WeakMap();
}

export function sourceNamesOf(fn: object): SourceNames | undefined {
  if (!namer || typeof fn !== 'function') return undefined;
  return cached(known, fn, () => namer!(fn) ?? null) ?? undefined;
}

export function shownFunctionName(fn: object): string {
  return sourceNamesOf(fn)?.name ?? functionName(fn);
}

/** Like `className`. */
export function shownClassName(object: object): string {
  if (!namer) return className(object);
  for (const link of prototypeChain(object)) {
    const constructor = ownData(link, 'constructor');
    const name = typeof constructor === 'function' ? shownFunctionName(constructor) : '';
    if (name) return name;
  }
  return '';
}
