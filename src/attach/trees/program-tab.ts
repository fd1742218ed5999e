// The tab for a running program as a whole.
import { createRequire } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { createTab, type Setup } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { escapeText, quote } from '#core/text/escape.js';
import { span } from '#core/text/spans.js';
import { openToDepth } from '#core/tree/expansion.js';
import type { Node } from '#core/tree/node.js';
import { propertyKey, ROOT_KEY } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import { VariableScope, type Variables } from '#sources/values/expressions/expression.js';
import type { Reader } from '#sources/values/reader.js';
import { isNative, ownDescriptor } from '#sources/values/reflect.js';
import { shortPath } from '#core/runtime/paths.js';
import { closureOf } from '../debugger/closures.js';
import { isBoilerplate, UNAVAILABLE, type Values } from '../debugger/variables.js';
import { findClasses, type ClassEntry } from '../program/classes.js';
import { instancesOf } from '../program/heap-query.js';
import type { LoadedModule } from '../program/loaded-module.js';
import type { Program } from '../program/modules.js';
import type { Timer } from '../program/node-internals.js';
import { groupNode } from './group.js';
import { classesNode, compiledNode, librariesNode, ownModulesNode } from './module-rows.js';
import { resourceRows } from './resource-rows.js';
import { formatBytes } from '#core/text/numbers.js';
import { cached } from '#core/cached.js';

/** The enumerable globals that Node itself has as plain values. */
const STANDARD_GLOBAL =
  /^(?:global|(?:set|clear)(?:Immediate|Interval|Timeout)|queueMicrotask|structuredClone|fetch|atob|btoa|performance|crypto|navigator)$/;

const UNSEARCHED = 'a row marked ▹ is searched once you have opened it';

function globalsNode(reader: Reader): Node {
  const rows = () => [
    ...Object.keys(globalThis).flatMap((name) => {
      const descriptor = ownDescriptor(globalThis, name)!;
      const isAdded = 'value' in descriptor && !STANDARD_GLOBAL.test(name);
      return isAdded ? reader.node(descriptor.value, propertyKey(name)) : [];
    }),
    reader.node(globalThis, propertyKey('globalThis'), { isMetadata: true }),
  ];
  return groupNode(propertyKey('globals'), rows);
}

function memoryNode(reader: Reader): Node {
  const read = () => ({ ...process.memoryUsage(), heapLimit: getHeapStatistics().heap_size_limit });
  const rows = () =>
    Object.entries(read()).map(([name, bytes]) =>
      reader.node(bytes, propertyKey(name), { note: formatBytes(bytes) }),
    );
  function summary(isOpen: boolean) {
    if (isOpen) return [];
    const { heapUsed, rss } = read();
    return [span(`heap ${formatBytes(heapUsed)}, resident ${formatBytes(rss)}`)];
  }
  return groupNode(propertyKey('memory'), rows, { summary });
}

function processNode(reader: Reader): Node {
  const { pid, version, argv, execArgv } = process;
  const rows = () => [
    ...Object.entries({ pid, version, argv, execArgv, uptime: Math.round(process.uptime()) }).map(
      ([name, value]) => reader.node(value, propertyKey(name)),
    ),
    // As metadata it is not printed or saved by default, since it holds secrets.
    reader.node(process.env, propertyKey('env'), { isMetadata: true }),
  ];
  return groupNode(propertyKey('process'), rows);
}

/** Recognises scry's own timers, which are all unreferenced. */
function scryTimerTest({ scryScripts }: Program): (timer: Timer) => boolean {
  return (timer) => {
    const callback = timer._onTimeout;
    if (timer.hasRef() || typeof callback !== 'function' || isNative(callback)) return false;
    return scryScripts.has(closureOf(callback)?.scriptId ?? '');
  };
}

/** The modules that have each name. Compiled names count too, where no source name is the same. */
function* indexVariables({ own, compiled }: Program): Task<Map<string, LoadedModule[]>> {
  const owners = new Map<string, LoadedModule[]>();
  for (const module of [...own, ...compiled]) {
    const isCompiled = !own.includes(module);
    for (const name of module.variables().keys()) {
      if (isBoilerplate(name) || (isCompiled && owners.has(name))) continue;
      cached(owners, name, () => []).push(module);
    }
    yield;
  }
  return owners;
}

/** Set if several modules have the name, and not just because one imports it from another. */
function ambiguityOf(
  name: string,
  [first, ...others]: readonly LoadedModule[],
): string | undefined {
  const rival = others.find(
    (each) => !Object.is(each.variables().get(name), first!.variables().get(name)),
  );
  if (!rival) return undefined;
  const path = `$.modules[${quote(shortPath(rival.file))}].${name}`;
  return `${name} is that of ${shortPath(first!.file)}; there is also ${path}`;
}

interface Names {
  readonly owners: ReadonlyMap<string, readonly LoadedModule[]>;
  readonly warn: (text: string) => void;
  readonly classes: readonly ClassEntry[];
}

/** In order of priority: `nearest`'s variables, other modules', classes, helpers, inner scopes. */
function programVariables(
  nearest: LoadedModule | undefined,
  { owners, classes, warn }: Names,
  { own }: Program,
): Variables {
  const nearNames = [...(nearest?.variables().keys() ?? [])];
  const file = nearest && isAbsolute(nearest.file) ? nearest.file : resolve('index.js');
  const innerScopes = own.flatMap((module) => module.innerScopes ?? []);
  const innerNames = innerScopes.flatMap(({ values }) => [...values.keys()]);
  const extras = new Map<string, unknown>([
    ...classes.flatMap(({ name, type }) => (type ? [[name, type] as const] : [])),
    ['require', createRequire(file)],
    ['instancesOf', instancesOf],
  ]);
  function holderOf(name: string): Values | undefined {
    if (nearNames.includes(name)) return nearest!.variables();
    const modules = owners.get(name);
    const ambiguity = modules && ambiguityOf(name, modules);
    if (ambiguity) warn(ambiguity);
    if (modules) return modules[0]!.variables();
    if (extras.has(name)) return extras;
    const inner = innerScopes.find(({ values }) => values.has(name));
    return inner?.readAgain();
  }
  return {
    names: [...nearNames, ...owners.keys(), ...extras.keys(), ...innerNames],
    get(name) {
      const value = holderOf(name)?.get(name);
      if (value === UNAVAILABLE) throw new ReferenceError(`${name} has no value yet`);
      return value;
    },
    set(name) {
      throw new InputError(`${name} can be assigned only while the program is paused: use --break`);
    },
  };
}

function moduleAt(row: Row, { own }: Program): LoadedModule | undefined {
  const [, group, name] = row.keys().map(plainStep);
  const named = group === 'modules' ? own.find(({ file }) => shortPath(file) === name) : undefined;
  return named ?? own[0];
}

export function* programTab(
  program: Program,
  setup: Setup,
  say: (text: string) => void,
): Task<Tab> {
  const said = new Set<string>();
  function warn(text: string): void {
    if (!said.has(text)) say(text);
    said.add(text);
  }
  const names = {
    owners: yield* indexVariables(program),
    classes: yield* findClasses(program),
    warn,
  };
  const scopeAt = (row: Row) =>
    new VariableScope(programVariables(moduleAt(row, program), names, program));
  const main = program.own[0] ? shortPath(program.own[0].file) : process.title;
  return createTab({ ...setup, title: `${main} (${process.pid})`, scopeAt }, (reader) => {
    const rows = () => [
      ownModulesNode(reader, program),
      classesNode(reader, names.classes),
      ...resourceRows(reader, scryTimerTest(program)),
      globalsNode(reader),
      memoryNode(reader),
      processNode(reader),
      ...(program.compiled.length > 0 ? [compiledNode(reader, program)] : []),
      librariesNode(reader, program),
    ];
    const summary = () => [span(escapeText(`Node ${process.versions.node}`), 'muted')];
    return { root: groupNode(ROOT_KEY, rows, { isCostly: true, summary }), unsearched: UNSEARCHED };
  });
}

/** Opens the list of modules and the main one, as far as the other groups stay in view. */
export function openMainModule({ root }: Tab, height: number): void {
  openToDepth(root, 1);
  let room = height - 1 - root.count;
  const modules = root.child(0);
  for (const row of modules.count > 0 ? [modules, modules.child(0)] : []) {
    if (row.count > room) return;
    row.setOpen(true);
    room -= row.count;
  }
}
