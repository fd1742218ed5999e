// The variables that a function has closed over.
import { EdgeType, NONE, type Graph, type SourceVariable } from '../snapshot/graph.js';
import { isScope, isString, isSystem } from './roles.js';
import { namedSlot, type Slot } from './slots.js';

/** A scope's hidden class, length, ScopeInfo and parent scope. */
const SCOPE_HEADER_WORDS = 4;
export const MAX_SCOPES = 100;

/** A variable that holds a small integer has no edge, but the ScopeInfo has its name. */
function declaredNames(graph: Graph, scope: number): string[] {
  const extensionWords = graph.follow(scope, 'extension') === NONE ? 0 : 1;
  const count = graph.selfSize(scope) / graph.wordBytes - SCOPE_HEADER_WORDS - extensionWords;
  return [...graph.edges(graph.follow(scope, 'scope_info'))]
    .filter((edge) => graph.edgeType(edge) === EdgeType.hidden)
    .map((edge) => graph.target(edge))
    .filter((name) => isString(graph, name))
    .slice(0, Math.max(0, count))
    .map((name) => graph.name(name));
}

/** `holder` is a ScopeInfo or a module. */
function sourceName(graph: Graph, holder: number, compiledName: string): string {
  return graph.data.sourceVariables?.get(holder)?.get(compiledName)?.name ?? compiledName;
}

/** The variables of a scope, before they are renamed. */
export function compiledNamesIn(graph: Graph, scope: number): Set<string> {
  const edges = [...graph.edges(scope)].filter((edge) => graph.edgeType(edge) === EdgeType.context);
  return new Set([...declaredNames(graph, scope), ...edges.map((edge) => graph.edgeName(edge))]);
}

/** What the source says of the variable with this source name. */
export function sourceVariableOf(
  graph: Graph,
  scope: number,
  name: string,
): SourceVariable | undefined {
  const variables = graph.data.sourceVariables?.get(graph.follow(scope, 'scope_info'));
  const named = [...(variables?.values() ?? [])].filter((each) => each.name === name);
  // Two files of a bundle may each have a variable of this name.
  return named.length === 1 ? named[0] : undefined;
}

/** The value in one of V8's boxes for a variable, or the object itself if it is no box. */
function unboxed(graph: Graph, object: number): number {
  if (!isSystem(graph, object, 'Cell') && !isSystem(graph, object, 'ContextCell')) return object;
  const value = graph.follow(object, 'value');
  if (value !== NONE) return value;
  const content = [...graph.edges(object)]
    .filter((edge) => graph.edgeName(edge) !== 'map')
    .map((edge) => graph.target(edge))
    .find((target) => !graph.name(target).startsWith('system / Weak'));
  return content ?? NONE;
}

/** An ES module keeps its exported variables in boxes, in a table by name. */
export function exportsOf(graph: Graph, module: number): Map<number, string> {
  const namesOfBoxes = new Map<number, string>();
  if (!isSystem(graph, module, 'SourceTextModule')) return namesOfBoxes;
  for (const tableEdge of graph.edges(module)) {
    let previous = NONE;
    for (const edge of graph.edges(graph.target(tableEdge))) {
      const target = graph.target(edge);
      const isExport = previous !== NONE && isString(graph, previous);
      if (isExport && isSystem(graph, target, 'Cell')) {
        namesOfBoxes.set(target, sourceName(graph, module, graph.name(previous)));
      }
      previous = target;
    }
  }
  return namesOfBoxes;
}

function variablesIn(graph: Graph, scope: number): Map<string, number> {
  const layout = graph.follow(scope, 'scope_info');
  const names = declaredNames(graph, scope).map((name) => sourceName(graph, layout, name));
  const variables = new Map(names.map((name) => [name, NONE]));
  for (const edge of graph.edges(scope)) {
    if (graph.edgeType(edge) !== EdgeType.context) continue;
    let name = graph.edgeName(edge);
    // Two files of a bundle may each have a variable of this name.
    while ((variables.get(name) ?? NONE) !== NONE) name += ' (another)';
    variables.set(name, unboxed(graph, graph.target(edge)));
  }
  for (const [box, name] of exportsOf(graph, graph.follow(scope, 'extension'))) {
    variables.set(name, unboxed(graph, box));
  }
  return variables;
}

/** From the innermost scope outwards. */
export function closureOf(graph: Graph, innermost: number): Slot[] {
  const visible = new Map<string, number>();
  let scope = innermost;
  for (let depth = 0; isScope(graph, scope) && depth < MAX_SCOPES; depth++) {
    for (const [name, object] of variablesIn(graph, scope)) {
      // Names that begin with a dot are V8's own.
      if (!visible.has(name) && !name.startsWith('.')) visible.set(name, object);
    }
    scope = graph.follow(scope, 'previous');
  }
  return [...visible].map(([name, object]) => namedSlot(name, object));
}
