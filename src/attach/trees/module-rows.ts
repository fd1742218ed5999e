// Modules with their exports and variables, and the classes among those.
import { basename, sep } from 'node:path';
import type { Task } from '#core/task.js';
import { escapeText } from '#core/text/escape.js';
import { span } from '#core/text/spans.js';
import type { Key, Node } from '#core/tree/node.js';
import { labelKey, propertyKey } from '#core/tree/nodes.js';
import type { Reader } from '#sources/values/reader.js';
import { shortPath } from '#core/runtime/paths.js';
import type { ClassEntry } from '../program/classes.js';
import { instancesOf } from '../program/heap-query.js';
import type { InnerScope, LoadedModule } from '../program/loaded-module.js';
import { exploreHeap } from '../program/heap-variables.js';
import { packageFolder } from '#sources/values/inspector/file-kinds.js';
import type { Program } from '../program/modules.js';
import { groupNode, variableRows } from './group.js';
import { heapSearchNode } from './heap-search-row.js';
import { cached } from '#core/cached.js';

const SEARCH_KEY = labelKey('variables in the heap');
const INNER_KEY: Key = { kind: 'label', text: 'variables inside functions', isGroup: true };

/** Makes names unique: `name`, then `name (2)`. */
function numbering(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  };
}

function innerScopeRows(reader: Reader, scopes: readonly InnerScope[] = []): Node[] {
  const numbered = numbering();
  return scopes.map((scope) =>
    groupNode(propertyKey(numbered(scope.name)), () => variableRows(reader, scope.readAgain())),
  );
}

function moduleNode(reader: Reader, module: LoadedModule, name: string): Node {
  const inner = () => innerScopeRows(reader, module.innerScopes);
  const copies = () =>
    module
      .otherCopies()
      .map(([copy, values]) => groupNode(propertyKey(copy), () => variableRows(reader, values)));
  const variables = () => [...variableRows(reader, module.variables()), ...inner(), ...copies()];
  const searchRow = (key: Key, found: () => Node[]) =>
    heapSearchNode(key, function* () {
      yield* exploreHeap([module]);
      return groupNode(key, found);
    });
  function rows(): Node[] {
    module.exploreExports();
    const exported = reader.node(module.exports, propertyKey('exports'));
    // Where it has many getters, counting its rows would prove each of them.
    const isBare = exported.kind === 'object' && (exported.size ?? exported.children?.count) === 0;
    return [
      ...(module.isUnexplored ? [searchRow(SEARCH_KEY, variables)] : variables()),
      ...(isBare || exported.kind === 'undefined' ? [] : [exported]),
      ...(!module.isUnexplored && module.isWorthSearching ? [searchRow(INNER_KEY, inner)] : []),
    ];
  }
  return groupNode(propertyKey(name), rows, { note: module.namingProblem && 'minified' });
}

const moduleRows = (reader: Reader, modules: readonly LoadedModule[]) =>
  modules.map((module) => moduleNode(reader, module, shortPath(module.file)));

/** An expression may also name a compiled file, which has no row here. */
export function ownModulesNode(reader: Reader, { own, compiled }: Program): Node {
  const unlisted = () => moduleRows(reader, compiled);
  return groupNode(propertyKey('modules'), () => moduleRows(reader, own), {
    isCostly: true,
    unlisted,
  });
}

export function compiledNode(reader: Reader, { compiled }: Program): Node {
  const rows = () => moduleRows(reader, compiled);
  return groupNode(propertyKey('compiled'), rows, { isCostly: true, isMetadata: true });
}

export function librariesNode(reader: Reader, program: Program): Node {
  function packageNode(folder: string, name: string, modules: readonly LoadedModule[]): Node {
    const rows = () =>
      modules.map((each) => moduleNode(reader, each, each.file.slice(folder.length)));
    return groupNode(propertyKey(name), rows, { isCostly: true });
  }
  function rows(): Node[] {
    const packages = new Map<string, LoadedModule[]>();
    for (const module of program.libraries) {
      const folder =
        packageFolder(module.file) ?? module.file.slice(0, -basename(module.file).length);
      cached(packages, folder, () => []).push(module);
    }
    const names = new Set<string>();
    return Array.from(packages, ([folder, modules]) => {
      const name = folder.split(`node_modules${sep}`).at(-1)!.slice(0, -1);
      // A second copy of a package is named by its folder.
      const unique = names.has(name) ? shortPath(folder) : name;
      names.add(name);
      return packageNode(folder, unique, modules);
    });
  }
  return groupNode(propertyKey('node_modules'), rows, { isCostly: true, isMetadata: true });
}

function instancesNode(reader: Reader, key: Key, { name, type }: ClassEntry): Node {
  function* search(): Task<Node> {
    yield;
    return reader.node(instancesOf(type ?? name, { yes: true }), key);
  }
  return { ...heapSearchNode(key, search, type ? 1 : 2), value: () => type ?? name };
}

export function classesNode(reader: Reader, classes: readonly ClassEntry[]): Node {
  function rows(): Node[] {
    const numbered = numbering();
    return classes.map((entry) => instancesNode(reader, propertyKey(numbered(entry.name)), entry));
  }
  function summary(isOpen: boolean) {
    if (isOpen) return [span('open one to search the heap for its instances', 'muted')];
    const names = classes.map(({ name }) => name).join(', ');
    return names === '' ? undefined : [span(escapeText(names), 'type')];
  }
  return groupNode(propertyKey('classes'), rows, { isCostly: true, isMetadata: true, summary });
}
