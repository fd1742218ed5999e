// Renames the classes, functions and variables of compiled scripts after their source maps. A
// snapshot has only the start of each script, so the scripts and maps are read from disk.
import { cached } from '#core/cached.js';
import { isMinified, mayBeRenamed } from '#sources/values/bindings/minified.js';
import {
  isTopLevel,
  MAX_SCRIPT_LENGTH,
  ScriptBindings,
  type Binding,
} from '#sources/values/bindings/script-bindings.js';
import {
  loadSourceMap,
  pathOf,
  readSourceFile,
  sourceMapReference,
} from '#sources/values/inspector/source-maps.js';
import { isForeignFile, scriptOf, shortLocation } from '../objects/functions.js';
import { isScope } from '../objects/roles.js';
import { textOf } from '../objects/strings.js';
import { compiledNamesIn, MAX_SCOPES } from '../objects/variables.js';
import {
  EdgeType,
  Graph,
  NONE,
  ObjectType,
  type SourcePosition,
  type SourceVariable,
} from '../snapshot/graph.js';
import { withStringsAdded } from '../snapshot/string-table.js';
import { isScryFile } from '#sources/values/inspector/file-kinds.js';

const STRING_OVERHEAD_BYTES = 32;

type Variables = Map<number, Map<string, SourceVariable>>;

/** Whether the file is the one that was running, as far as the snapshot tells. */
function isSameSource(graph: Graph, string: number, source: string): boolean {
  const start = /^[ -~\n]*/.exec(textOf(graph, string).text)![0];
  const size = graph.selfSize(string);
  const fits = (bytes: number) => size >= bytes && size <= bytes + STRING_OVERHEAD_BYTES;
  // The size of a joined string, or of one that is stored outside the heap, tells nothing.
  const isSizeKnown = size > STRING_OVERHEAD_BYTES * 4;
  return (
    source.startsWith(start) && (!isSizeKnown || fits(source.length) || fits(2 * source.length))
  );
}

/** A string says why a minified script keeps its names. */
function readBindings(graph: Graph, fn: number): ScriptBindings | string | undefined {
  const script = scriptOf(graph, fn);
  const file = pathOf(textOf(graph, graph.follow(script, 'name')).text);
  const source = isForeignFile(file) || isScryFile(file) ? undefined : readSourceFile(file);
  if (source === undefined) return undefined;
  const map = loadSourceMap(file, sourceMapReference(source));
  const problem = (text: string) =>
    isMinified(source) ? `${shortLocation(file)} ${text}` : undefined;
  if (!map) return problem('is minified, with no source map');
  if (!isSameSource(graph, graph.follow(script, 'source'), source)) {
    return problem('has changed, so its source map is not used');
  }
  const bindings = source.length <= MAX_SCRIPT_LENGTH && ScriptBindings.of({ source, map });
  return bindings || problem('is too large or new to parse, and keeps its minified names');
}

const positionOf = ({ line, column }: SourcePosition) => ({
  lineNumber: line,
  columnNumber: column,
});

function sourceVariable(binding: Binding): SourceVariable {
  const file = binding.hasSourceName ? binding.file : undefined;
  return { name: binding.name, file, isTopLevel: isTopLevel(binding) };
}

/** Notes the source names of the variables that one closure has captured. */
function nameVariables(graph: Graph, fn: number, bindings: ScriptBindings, found: Variables): void {
  const bindingOf = bindings.matcherAt({ position: positionOf(graph.position(fn)!) });
  let scope = graph.follow(fn, 'context');
  for (let depth = 0; isScope(graph, scope) && depth < MAX_SCOPES; depth++) {
    const layout = graph.follow(scope, 'scope_info');
    const names = cached(found, layout, () => new Map());
    for (const compiledName of compiledNamesIn(graph, scope)) {
      const binding = bindingOf(compiledName);
      if (binding && !names.has(compiledName)) names.set(compiledName, sourceVariable(binding));
    }
    const module = graph.follow(scope, 'extension');
    if (module !== NONE && !found.has(module)) {
      const exports = [...bindings.exports].map(
        ([name, each]) => [name, sourceVariable(each)] as const,
      );
      found.set(module, new Map(exports));
    }
    scope = graph.follow(scope, 'previous');
  }
}

function renameVariables(graph: Graph, found: Variables, stringFor: (text: string) => number) {
  const { edgeTypes, edgeNames } = graph.data;
  for (
    let edge = edgeTypes.indexOf(EdgeType.context);
    edge >= 0;
    edge = edgeTypes.indexOf(EdgeType.context, edge + 1)
  ) {
    const layout = graph.follow(graph.origin(edge), 'scope_info');
    const variable = found.get(layout)?.get(graph.edgeName(edge));
    if (variable) edgeNames[edge] = stringFor(variable.name);
  }
}

/** Changes the graph's names in place, so use the graph that it returns. */
export function withSourceNames(graph: Graph): Graph {
  const { types, names, positionNumbers, positions, functionOfScript } = graph.data;
  const scripts = new Map<number, ScriptBindings>();
  const namingProblems: string[] = [];
  for (const [scriptId, fn] of functionOfScript) {
    const bindings = readBindings(graph, fn);
    if (typeof bindings === 'string') namingProblems.push(bindings);
    else if (bindings) scripts.set(scriptId, bindings);
  }
  if (scripts.size === 0) return new Graph({ ...graph.data, namingProblems });

  const added = new Map<string, number>();
  const stringFor = (text: string) => cached(added, text, () => graph.strings.count + added.size);
  const sourceVariables: Variables = new Map();
  const bindingsAt = (object: number) => scripts.get(graph.position(object)?.scriptId ?? NONE);

  // All closures made from one piece of code have scopes of the same layout.
  const seenPositions = new Set<number>();
  for (let fn = 0; fn < graph.count; fn++) {
    if (types[fn] !== ObjectType.closure || seenPositions.has(positionNumbers[fn]!)) continue;
    seenPositions.add(positionNumbers[fn]!);
    const bindings = bindingsAt(fn);
    if (bindings) nameVariables(graph, fn, bindings, sourceVariables);
  }
  renameVariables(graph, sourceVariables, stringFor);

  /** By position and compiled name. */
  const newNames = new Map<number, number>();
  for (let object = 0; object < graph.count; object++) {
    const bindings = positionNumbers[object] === 0 ? undefined : bindingsAt(object);
    if (!bindings) continue;
    const key = positionNumbers[object]! * graph.strings.count + names[object]!;
    names[object] = cached(newNames, key, () => {
      const position = positionOf(graph.position(object)!);
      const name = mayBeRenamed(graph.name(object))
        ? bindings.functionOrClassName(position)
        : undefined;
      return name === undefined ? names[object]! : stringFor(name);
    });
  }

  const withOriginal = (position: SourcePosition): SourcePosition => {
    const original = scripts.get(position.scriptId)?.original.at(position.line, position.column);
    return original
      ? { ...position, original: { file: original.file, line: original.line } }
      : position;
  };
  const weakTableIds = new Uint32Array(graph.strings.count + added.size);
  weakTableIds.set(graph.data.weakTableIds);
  return new Graph({
    ...graph.data,
    strings: withStringsAdded(graph.data.strings, [...added.keys()]),
    positions: positions.map(withOriginal),
    weakTableIds,
    sourceVariables,
    namingProblems,
  });
}
