import { NONE, type Graph, type SourcePosition } from '../snapshot/graph.js';
import { textOf } from './strings.js';
import { isOwnFile } from '#sources/values/inspector/file-kinds.js';

export function scriptOf(graph: Graph, fn: number): number {
  const shared = graph.follow(fn, 'shared');
  const script = graph.follow(shared, 'script');
  if (script !== NONE) return script;
  // Before Node 22, a function that is being debugged has its script one step further on.
  const holder = graph.follow(shared, 'script_or_debug_info');
  return graph.follow(holder, 'source') === NONE ? graph.follow(holder, 'script') : holder;
}

export function nameOfScript(graph: Graph, script: number): string {
  const name = graph.follow(script, 'name');
  if (name === NONE) return '';
  return textOf(graph, name).text.replace(/^file:\/\//, '');
}

/** The path or URL of the function's script. Empty for code that has none. */
export function fileOf(graph: Graph, fn: number): string {
  return graph.position(fn)?.original?.file ?? nameOfScript(graph, scriptOf(graph, fn));
}

export function scriptName(graph: Graph, scriptId: number): string {
  return nameOfScript(graph, scriptOf(graph, graph.data.functionOfScript.get(scriptId) ?? NONE));
}

/** `/srv/app/server.js:12` */
export function locationText(graph: Graph, position: SourcePosition | undefined): string {
  if (position?.original) return `${position.original.file}:${position.original.line}`;
  const file = position && scriptName(graph, position.scriptId);
  return file ? `${file}:${position.line + 1}` : '';
}

/** Shortens a path or location to its file name, or to `pkg/file.js` or `dir/index.js`. */
export function shortLocation(location: string): string {
  if (location.startsWith('node:')) return location;
  const parts = location.split(/[\\/]/);
  const packageAt = parts.lastIndexOf('node_modules');
  if (packageAt >= 0) return parts.slice(packageAt + 1).join('/');
  return parts.slice(parts.at(-1)!.startsWith('index.') ? -2 : -1).join('/');
}

/** Whether it is Node's, a library's or a bundler's. */
export function isForeignFile(file: string): boolean {
  return file.startsWith('node:') || !isOwnFile(file, undefined);
}

/** Empty for an anonymous function. */
export function functionName(graph: Graph, fn: number): string {
  const target = graph.follow(fn, 'bound_function');
  return target === NONE ? graph.name(fn) : `bound ${graph.name(target)}`.trimEnd();
}
