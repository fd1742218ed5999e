// A breakpoint on a line of source, in every script compiled from that file, now or later.
import { existsSync, realpathSync } from 'node:fs';
import type { Debugger } from 'node:inspector';
import { isAbsolute, normalize, resolve, sep } from 'node:path';
import { type Script, loadedScripts } from '#sources/values/inspector/scripts.js';
import type { Place } from '../request.js';
import { breakLocations, isSamePosition, locationsOnLine } from './break-locations.js';
import type { Condition } from './condition.js';
import { isLibraryFile, isScryFile } from './source-lines.js';
import { listen, outsideDebugger, type Pause } from './pauses.js';
import { isHitAt, setCondition } from './shared-breakpoints.js';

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

/** Prefers a location in a function, as in `app.get('/', () => …)`: the top level has run. */
function firstStillToRun(script: Script, locations: readonly Debugger.BreakLocation[]) {
  const start = { lineNumber: 0, columnNumber: 0 };
  const end = { lineNumber: locations.at(-1)!.lineNumber + 1, columnNumber: 0 };
  const topLevel = breakLocations(script.id, start, { end, isOneFunction: true });
  const inFunction = locations.find((each) => !topLevel.some((top) => isSamePosition(top, each)));
  return inFunction ?? locations[0]!;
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
  readonly #locations = new Set<Debugger.Location>();
  /** The locations at which a condition records each pass, and never pauses. */
  readonly #recording = new Set<Debugger.Location>();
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
        const hit = [...this.#locations].find((each) => isHitAt(each, pause));
        // The pause may be for another watch of the same location.
        if (hit && !this.#recording.has(hit) && condition.hasHeld) events.onHit(pause, hit);
      },
    });
    for (const script of loadedScripts()) this.#setIn(script, true);
  }

  /** From now on, `condition` records the passes of this location. */
  recordAt(location: Debugger.Location, condition: string): void {
    this.#recording.add(location);
    setCondition(location, this, condition);
  }

  remove(): void {
    const locations = [...this.#locations];
    this.#locations.clear();
    this.#condition.silence();
    outsideDebugger(() => {
      for (const location of locations) setCondition(location, this, undefined);
      this.#condition.release();
    });
    this.#stopListening();
  }

  /** The file that the place names, if the script is that file or was compiled from it. */
  #fileIn(script: Script): string | undefined {
    if (script.isBuiltIn || isScryFile(script.file)) return undefined;
    // Skip libraries unless the place is in one: their maps are large, and each has an index.js.
    const wantsLibrary = this.place.file.includes('node_modules');
    const isUserInLibrary = isLibraryFile(this.place.folder + sep);
    const isWanted = (file: string) => wantsLibrary || isUserInLibrary || !isLibraryFile(file);
    if (!isWanted(script.file)) return undefined;
    return [...script.sources, script.file].find((file) => isWanted(file) && this.#isFile(file));
  }

  #setIn(script: Script, hasRun: boolean): void {
    const file = this.#fileIn(script);
    if (file === undefined) return;
    if (this.state === 'not loaded') this.state = 'no code';
    const locations = locationsOnLine(script, file, this.place.line);
    if (locations.length === 0) return;
    const { scriptId, lineNumber, columnNumber } = hasRun
      ? firstStillToRun(script, locations)
      : locations[0]!;
    const location = { scriptId, lineNumber, columnNumber };
    this.#locations.add(location);
    if (setCondition(location, this, this.#condition.pausing)) this.state = 'set';
  }
}
