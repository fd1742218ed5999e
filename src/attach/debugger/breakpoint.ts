// A breakpoint on a line of source, in every script compiled from that file, now or later.
import { existsSync, realpathSync } from 'node:fs';
import type { Debugger } from 'node:inspector';
import { isAbsolute, normalize, resolve, sep } from 'node:path';
import { type Script, loadedScripts } from '#sources/values/inspector/scripts.js';
import type { Place } from '../request.js';
import { breakLocations, isSamePosition, locationsOnLine, nextLine } from './break-locations.js';
import type { Condition } from './condition.js';
import { isLibraryFile, isScryFile } from '#sources/values/inspector/file-kinds.js';
import { listen, outsideDebugger, type Pause } from './pauses.js';
import { ALWAYS, isHitAt, setCondition } from './shared-breakpoints.js';
import { Frame } from './frame.js';
import { areThrowsRecorded } from './throws.js';
import { NotLoadedHints } from './not-loaded.js';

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
  const end = nextLine(locations.at(-1)!);
  const topLevel = breakLocations(script.id, start, { end, isOneFunction: true });
  const inFunction = locations.find((each) => !topLevel.some((top) => isSamePosition(top, each)));
  return inFunction ?? locations[0]!;
}

/**
 * V8 does not report a throw from a statement that has a breakpoint whose condition was false. So
 * while throws are recorded, a breakpoint has no condition for its first passes: each one pauses,
 * and scry tests `--when` itself. That is slow, so after this many V8 gets the condition.
 */
const MAX_PASSES_THAT_PAUSE = 500;

interface BreakpointEvents {
  /** The line is reached, and `--when` holds. */
  onHit(pause: Pause, frame: Frame): void;
  /** For a probe: a condition that records each later pass without a pause, if there can be one. */
  readonly recording?: (frame: Frame) => string | undefined;
  /** A script that was loaded later has changed the state. */
  onChange(): void;
}

export class Breakpoint {
  state: 'not loaded' | 'no code' | 'set' = 'not loaded';
  isBundled = false;
  readonly #condition: Condition;
  readonly #isFile: (candidate: string) => boolean;
  readonly #locations = new Set<Debugger.Location>();
  /** The locations whose conditions V8 evaluates. At the others, each pass pauses. */
  readonly #withV8Condition = new Set<Debugger.Location>();
  readonly #events: BreakpointEvents;
  #hints: NotLoadedHints | undefined;
  #pauses = 0;
  readonly #stopListening: () => void;

  constructor(
    readonly place: Place,
    condition: Condition,
    events: BreakpointEvents,
  ) {
    this.#condition = condition;
    this.#events = events;
    this.#isFile = fileTest(place);
    this.#stopListening = listen({
      onScript: (script) => {
        const before = this.state;
        this.#setIn(script, false);
        if (this.state !== before) events.onChange();
      },
      onPause: (pause) => {
        const hit = [...this.#locations].find((each) => isHitAt(each, pause));
        if (hit) this.#onPauseAt(hit, pause);
      },
    });
    for (const script of loadedScripts()) this.#setIn(script, true);
    if (this.state === 'not loaded') this.#hints = new NotLoadedHints();
  }

  /** Whether V8 now evaluates a condition here, and so may not report a throw from this line. */
  get mayHideThrows(): boolean {
    return this.#withV8Condition.size > 0 && this.#pauses > MAX_PASSES_THAT_PAUSE;
  }

  /** What to add to a message that the file is not loaded. */
  get notLoadedHint(): string {
    return this.#hints?.text ?? '';
  }

  remove(): void {
    const locations = [...this.#locations];
    this.#locations.clear();
    this.#condition.silence();
    this.#hints?.stop();
    outsideDebugger(() => {
      for (const location of locations) setCondition(location, this, undefined);
      this.#condition.release();
    });
    this.#stopListening();
  }

  #onPauseAt(location: Debugger.Location, pause: Pause): void {
    const hasV8Condition = this.#withV8Condition.has(location);
    // The pause may be for another watch of the same location.
    if (hasV8Condition && (this.#events.recording || !this.#condition.hasHeld)) return;
    const frame = new Frame(pause.callFrames[0]!);
    this.#pauses++;
    const mustSeeThrows = areThrowsRecorded() && this.#pauses <= MAX_PASSES_THAT_PAUSE;
    if (!hasV8Condition && !mustSeeThrows) {
      const { recording = () => this.#condition.pauseExpression(frame) } = this.#events;
      const condition = recording(frame);
      if (condition !== undefined) {
        this.#withV8Condition.add(location);
        setCondition(location, this, condition);
      }
    }
    if (hasV8Condition || this.#condition.holdsIn(frame)) this.#events.onHit(pause, frame);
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
    this.isBundled ||= script.sources.length > 1;
    const locations = locationsOnLine(script, file, this.place.line);
    if (locations.length === 0) return;
    const { scriptId, lineNumber, columnNumber } = hasRun
      ? firstStillToRun(script, locations)
      : locations[0]!;
    const location = { scriptId, lineNumber, columnNumber };
    this.#locations.add(location);
    if (setCondition(location, this, ALWAYS)) this.state = 'set';
  }
}
