// A path written as code: `globalThis.cache.entries`, `server.js › sessions`.
import { groupDigits } from '#core/text/numbers.js';
import { EdgeType, NONE, ObjectType, type Graph } from '../snapshot/graph.js';
import {
  fileOf,
  functionName,
  isForeignFile,
  locationText,
  nameOfScript,
  shortLocation,
} from './functions.js';
import { stepsOf, type PathStep } from './path-steps.js';
import { isScope, isString } from './roles.js';
import { textOf } from './strings.js';
import { sourceVariableOf } from './variables.js';
import { isScryFile, isAcornFile } from '#sources/values/inspector/file-kinds.js';

interface PathText {
  readonly path: string;
  /** The file and line of the function through which it leads, if any. */
  readonly location: string;
  /** Whether it leads through a variable of Node's own code, and none of the program's. */
  readonly isOfRuntime?: boolean;
  /** Whether its last variable of a known file is a library's. */
  readonly isOfLibrary?: boolean;
  /** Whether its last variable is scry's own, as in a snapshot that scry took. */
  readonly isOfScry?: boolean;
}

/** A step at which the text of a path can start, leaving out the steps before it. */
interface Start {
  readonly position: number;
  readonly text: string;
  readonly location: string;
  /** Empty if it is not known. */
  readonly file: string;
}

const MAX_WHOLE_LENGTH = 60;
const MAX_STEPS_AT_EACH_END = 4;
const MAX_OBJECTS_AT_EACH_END = 200;

export const isGlobal = (graph: Graph, path: readonly number[]): boolean =>
  path.length > 0 && graph.type(path[0]!) === ObjectType.object;

const stepText = ({ kind, text }: PathStep) => (kind === 'access' ? text : ` › ${text}`);

function textField(graph: Graph, object: number, name: string): string {
  const value = graph.follow(object, name, EdgeType.property);
  return value !== NONE && isString(graph, value) ? textOf(graph, value).text : '';
}

/** `fn` is what leads to the variable: a function, or Node's record of an ES module. */
function variableStart(graph: Graph, fn: number, step: PathStep): Omit<Start, 'position'> {
  const written = sourceVariableOf(graph, step.scope!, step.text);
  if (written?.file !== undefined && written.isTopLevel) {
    return {
      text: `${shortLocation(written.file)} › ${step.text}`,
      location: '',
      file: written.file,
    };
  }
  const file =
    graph.type(fn) === ObjectType.closure ? fileOf(graph, fn) : textField(graph, fn, 'url');

  if (file === '') return { text: step.text, location: '', file };
  const isTopLevel = !isScope(graph, graph.follow(step.scope!, 'previous'));
  const name = isTopLevel ? '' : functionName(graph, fn);
  const location = isTopLevel ? '' : locationText(graph, graph.position(fn));
  const owner = name ? `${name}()` : shortLocation(location || file);
  return { text: `${owner} › ${step.text}`, location, file };
}

function startAt(graph: Graph, previous: number, step: PathStep) {
  if (graph.is(step.object, 'process')) return { text: 'process', location: '', file: '' };
  if (step.kind === 'variable') return variableStart(graph, previous, step);
  const file = step.text === '.exports' ? textField(graph, previous, 'filename') : '';
  if (file === '') return undefined;
  return {
    text: `${shortLocation(file)} › exports`,
    location: '',
    file,
  };
}

function textFrom(steps: readonly PathStep[], { position, text }: Start): string {
  const rest = steps.slice(position + 1).map(stepText);
  if (rest.length <= 2 * MAX_STEPS_AT_EACH_END + 1) return text + rest.join('');
  const [first, last] = [rest.slice(0, MAX_STEPS_AT_EACH_END), rest.slice(-MAX_STEPS_AT_EACH_END)];
  return `${text}${first.join('')} … ${last.join('').trimStart()}`;
}

/** The steps of a path, of which a very long one keeps only its ends. */
export function stepsAtEnds(graph: Graph, path: readonly number[]): PathStep[] {
  const leftOut = path.length - 2 * MAX_OBJECTS_AT_EACH_END;
  const steps = stepsOf(graph, leftOut > 0 ? path.slice(0, MAX_OBJECTS_AT_EACH_END) : path);
  if (isGlobal(graph, path)) steps[0] = { ...steps[0]!, text: 'globalThis' };
  if (leftOut <= 0) return steps;
  const [next, ...last] = stepsOf(graph, path.slice(-MAX_OBJECTS_AT_EACH_END));
  return [...steps, { ...next!, text: `(${groupDigits(leftOut)} objects later)` }, ...last];
}

/** The text starts at the last variable of the program's own code, which its author will know. */
export function pathText(graph: Graph, path: readonly number[]): PathText {
  if (path.length === 0) return { path: '(no path from a root)', location: '' };
  const script = path.at(-2) ?? NONE;
  if (graph.follow(script, 'source') === path.at(-1) && graph.type(script) === ObjectType.code) {
    return {
      path: `(source of ${shortLocation(nameOfScript(graph, script)) || 'eval'})`,
      location: '',
    };
  }

  const steps = stepsAtEnds(graph, path);
  const whole: Start = { position: 0, text: steps[0]!.text, location: '', file: '' };
  const starts = steps.slice(1).flatMap((step, before) => {
    const start = startAt(graph, steps[before]!.object, step);
    return start ? [{ ...start, position: before + 1 }] : [];
  });
  const isShort = textFrom(steps, whole).length <= MAX_WHOLE_LENGTH;
  const fallback = isShort ? whole : (starts.at(-1) ?? whole);
  const isOwn = (start: Start) =>
    start.file === ''
      ? start === starts.at(-1)
      : !isForeignFile(start.file) && !isScryFile(start.file);
  const start = starts.findLast(isOwn) ?? fallback;
  const isOfRuntime =
    starts.length > 0
      ? starts.every(({ file }) => file.startsWith('node:'))
      : steps.some(({ text }) => text.startsWith('[Symbol(node:'));
  const lastFile = starts.at(-1)?.file ?? '';
  const isOfScry = isScryFile(lastFile) || isAcornFile(lastFile);
  const isOfLibrary = isForeignFile(starts.findLast(({ file }) => file !== '')?.file ?? '');
  const { location } = start;
  return { path: textFrom(steps, start), location, isOfRuntime, isOfLibrary, isOfScry };
}
