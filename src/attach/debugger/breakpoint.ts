// A breakpoint on a line of source, in every script compiled from that file, now or later.
import { existsSync, realpathSync } from 'node:fs';
import type { Debugger } from 'node:inspector';
import { isAbsolute, normalize, resolve, sep } from 'node:path';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { library } from '#core/runtime/libraries.js';
import { post } from '#sources/values/inspector/inspector.js';
import { type Script, loadedScripts } from '#sources/values/inspector/scripts.js';
import { pathOf } from '#sources/values/inspector/source-maps.js';
import type { Place } from '../request.js';
import type { Condition } from './condition.js';
import { isLibraryFile, isScryFile, sourceLineAt } from './source-lines.js';
import { listen, outsideDebugger, type Pause } from './pauses.js';

type Position = Pick<Debugger.Location, 'lineNumber' | 'columnNumber'>;

/** Matches the file from the user's or the program's folder, or else any path that ends with it. */
function fileTest({ file, folder }: Place): (candidate: string) => boolean {
  const [fromUserFolder, fromProgramFolder] = [resolve(folder, file), resolve(file)];
  const exact = [fromUserFolder, fromProgramFolder]
    .filter(existsSync)
    .map((each) => realpathSync(each));
  const ending = sep + normalize(file);
  const isNamedInFull = isAbsolute(file) || existsSync(fromProgramFolder);
  return (candidate) =>
    exact.includes(candidate) ||
    candidate === fromUserFolder ||
    (!isNamedInFull && candidate.endsWith(ending));
}

function possibleLocations(
  script: Script,
  start: Position,
  lastLine: number,
  isOneFunction = false,
) {
  const scriptId = script.id;
  const reply = post<Debugger.GetPossibleBreakpointsReturnType>('Debugger.getPossibleBreakpoints', {
    start: { scriptId, ...start },
    end: { scriptId, lineNumber: lastLine + 1, columnNumber: 0 },
    restrictToFunction: isOneFunction,
  });
  return reply?.locations ?? [];
}

/** The breakable locations in the code that a line of `source` was compiled to. */
function mappedLocations(script: Script, map: TraceMap, source: string, line: number) {
  const positions: Position[] = [];
  library('@jridgewell/trace-mapping').eachMapping(map, (mapping) => {
    if (mapping.source !== source || mapping.originalLine !== line) return;
    positions.push({
      lineNumber: mapping.generatedLine - 1,
      columnNumber: mapping.generatedColumn,
    });
  });
  if (positions.length === 0) return [];
  const candidates = possibleLocations(script, positions[0]!, positions.at(-1)!.lineNumber);
  return candidates.filter((location) => {
    const original = sourceLineAt(script, location);
    return original.line === line && original.file === pathOf(source);
  });
}

/** Prefers a location in a function, as in `app.get('/', () => …)`: the top level has run. */
function firstStillToRun(script: Script, locations: readonly Debugger.BreakLocation[]) {
  const start = { lineNumber: 0, columnNumber: 0 };
  const topLevel = possibleLocations(script, start, locations.at(-1)!.lineNumber, true);
  const isTopLevel = ({ lineNumber, columnNumber }: Position) =>
    topLevel.some((each) => each.lineNumber === lineNumber && each.columnNumber === columnNumber);
  return locations.find((location) => !isTopLevel(location)) ?? locations[0]!;
}

interface BreakpointEvents {
  onHit(pause: Pause, location: Debugger.Location): void;
  /** A script that was loaded later has changed the state. */
  onChange(): void;
}

export class Breakpoint {
  state: 'not loaded' | 'no code' | 'set' = 'not loaded';
  readonly #condition: Condition;
  readonly #isFile: (candidate: string) => boolean;
  /** By V8's breakpoint id. */
  readonly #locations = new Map<string, Debugger.Location>();
  readonly #stopListening: () => void;

  constructor(
    readonly place: Place,
    condition: Condition,
    events: BreakpointEvents,
  ) {
    this.#condition = condition;
    this.#isFile = fileTest(place);
    this.#stopListening = listen({
      onScript: (script) => {
        const before = this.state;
        this.#setIn(script, false);
        if (this.state !== before) events.onChange();
      },
      onPause: (pause) => {
        const id = pause.hitBreakpoints?.find((each) => this.#locations.has(each));
        if (id !== undefined) events.onHit(pause, this.#locations.get(id)!);
      },
    });
    for (const script of loadedScripts()) this.#setIn(script, true);
  }

  /** Replaces the condition at one of the breakpoint's locations. */
  changeCondition(location: Debugger.Location, condition: string): void {
    for (const [breakpointId, each] of this.#locations) {
      if (each !== location) continue;
      post('Debugger.removeBreakpoint', { breakpointId });
      this.#locations.delete(breakpointId);
    }
    this.#setAt(location, condition);
  }

  remove(): void {
    const ids = [...this.#locations.keys()];
    this.#locations.clear();
    outsideDebugger(() => {
      for (const breakpointId of ids) post('Debugger.removeBreakpoint', { breakpointId });
    });
    this.#stopListening();
    this.#condition.release();
  }

  /** `undefined` if the script was not compiled from the file. */
  #locationsIn(script: Script): Debugger.BreakLocation[] | undefined {
    if (script.isBuiltIn || isScryFile(script.file)) return undefined;
    // Skip libraries unless the place is in one: their maps are large, and each has an index.js.
    const wantsLibrary = this.place.file.includes('node_modules');
    const isUserInLibrary = isLibraryFile(this.place.folder + sep);
    if (isLibraryFile(script.file) && !wantsLibrary && !isUserInLibrary) return undefined;
    const { map } = script;
    const source = map?.resolvedSources.find((each) => this.#isFile(pathOf(each)));
    if (map && source) return mappedLocations(script, map, source, this.place.line);
    if (!this.#isFile(script.file)) return undefined;
    const lineNumber = this.place.line - 1;
    const locations = possibleLocations(script, { lineNumber, columnNumber: 0 }, lineNumber);
    return locations.filter((location) => location.lineNumber === lineNumber);
  }

  #setIn(script: Script, hasRun: boolean): void {
    const locations = this.#locationsIn(script);
    if (!locations) return;
    if (this.state === 'not loaded') this.state = 'no code';
    if (locations.length === 0) return;
    const { scriptId, lineNumber, columnNumber } = hasRun
      ? firstStillToRun(script, locations)
      : locations[0]!;
    this.#setAt({ scriptId, lineNumber, columnNumber }, this.#condition.pausing);
  }

  #setAt(location: Debugger.Location, condition: string | undefined): void {
    const parameters = { location, condition };
    const reply = post<Debugger.SetBreakpointReturnType>('Debugger.setBreakpoint', parameters);
    if (!reply) return;
    this.#locations.set(reply.breakpointId, location);
    this.state = 'set';
  }
}
