// One step, by lines of source. V8 steps by statements of the compiled code, so a step is a series
// of *moves*, each one step of V8's. At each pause on the way, it either arrives or makes the next move.
import type { Debugger } from 'node:inspector';
import { post } from '#sources/values/inspector/inspector.js';
import { scriptById } from '#sources/values/inspector/scripts.js';
import { isSamePosition } from '../debugger/break-locations.js';
import { functionKeyOf } from '../debugger/frame.js';
import type { Pause } from '../debugger/pauses.js';
import type { CodeRange, OwnCode } from './own-code.js';
import {
  canBeSkipped,
  isAtOwnLine,
  lineKeyOf,
  locationsOfFunction,
  maySuspend,
  rangeOf,
  rangeOfLine,
} from './step-locations.js';

export interface Step {
  /** Lets the program run on from this pause. */
  move(pause: Pause): void;
  hasArrived(pause: Pause): boolean;
  /** Called at the pauses that `--run` makes at each throw. V8's steps survive those. */
  afterThrow?(pause: Pause): void;
  /** Whether other code has reached a watched line while the step's function waits at an `await`. */
  isUnrelated?(pause: Pause): boolean;
  /** Whether the function may be waiting, so that other calls of it can run. */
  readonly mayBeWaiting?: boolean;
  /** The program's code has returned, and none of it has run soon after. The program now runs freely. */
  readonly hasGivenUp?: boolean;
}

/** Each move takes about a millisecond, and a test runner's shutdown would need many thousands. */
const MAX_MOVES_OUTSIDE = 300;

type CallFrames = readonly Debugger.CallFrame[];

function stepOut(): void {
  // V8's step out would keep the ranges that the move before skipped. The step over clears them.
  post('Debugger.stepOver');
  post('Debugger.stepOut');
}

/** A step from one frame: over its line, into a call, or out of its function. */
export class FrameStep implements Step {
  mayBeWaiting = false;
  #movesOutside = 0;
  readonly #kind: 'over' | 'into' | 'out';
  readonly #ownCode: OwnCode;
  readonly #functionKey: string;
  readonly #lineKey: string;
  /** How many calls of the function were on the stack. An `await` changes the stack's depth, but not this. */
  readonly #calls: number;
  /** The function's statements, if a step out must go through them one by one. */
  readonly #statements: CodeRange[] | undefined;
  readonly #functionMaySuspend: boolean = false;

  /** `callFrames` starts with the frame that the user sees. */
  constructor(kind: 'over' | 'into' | 'out', callFrames: CallFrames, ownCode: OwnCode) {
    const [frame, ...callers] = callFrames as [Debugger.CallFrame, ...CallFrames];
    this.#kind = kind;
    this.#ownCode = ownCode;
    this.#functionKey = functionKeyOf(frame);
    this.#lineKey = lineKeyOf(frame.location);
    this.#calls = this.#callsIn(callFrames);
    if (kind !== 'out') return;
    // V8's own step out ends at the first `await`, and never ends if no caller is the program's.
    const locations = locationsOfFunction(frame);
    const { scriptId } = frame.location;
    const start = frame.functionLocation ?? frame.location;
    this.#functionMaySuspend = maySuspend({ scriptId, start, end: locations.at(-1) ?? start });
    const hasCaller = callers.some(({ location }) => ownCode.includes(location));
    if (hasCaller && !this.#functionMaySuspend) return;
    this.#statements = locations.filter(canBeSkipped).map(rangeOf);
  }

  get hasGivenUp(): boolean {
    return this.#movesOutside > MAX_MOVES_OUTSIDE;
  }

  hasArrived({ callFrames }: Pause): boolean {
    const top = callFrames[0]!;
    if (this.hasGivenUp || !isAtOwnLine(top, this.#ownCode)) return false;
    if (this.#callsIn(callFrames) < this.#calls) return true;
    if (this.#isInCall(callFrames)) return this.#kind === 'into';
    return this.#kind !== 'out' && lineKeyOf(top.location) !== this.#lineKey;
  }

  move({ callFrames }: Pause): void {
    const { location } = callFrames[0]!;
    const isOutside = !callFrames.some((frame) => this.#ownCode.includes(frame.location));
    if (isOutside) this.#movesOutside++;
    if (this.hasGivenUp) return;
    const hasReturned = this.#callsIn(callFrames) < this.#calls;
    const entersCalls = this.#kind === 'into';
    if (!this.#isInCall(callFrames)) {
      this.mayBeWaiting = this.#functionMaySuspend || maySuspend(rangeOfLine(location));
    }
    if (hasReturned || entersCalls) moveToOwnCode(callFrames, this.#ownCode, entersCalls);
    else if (this.#isInCall(callFrames)) stepOut();
    else if (this.#kind === 'out' && !this.#statements) stepOut();
    else post('Debugger.stepOver', { skipList: this.#statements ?? [rangeOfLine(location)] });
  }

  isUnrelated({ callFrames, hitBreakpoints = [] }: Pause): boolean {
    if (!this.mayBeWaiting || hitBreakpoints.length === 0) return false;
    return this.#callsIn(callFrames) < this.#calls;
  }

  #callsIn(callFrames: CallFrames): number {
    return callFrames.filter((frame) => functionKeyOf(frame) === this.#functionKey).length;
  }

  /** Whether the top frame is that of a call made from the step's frame. */
  #isInCall(callFrames: CallFrames): boolean {
    const isOtherFunction = functionKeyOf(callFrames[0]!) !== this.#functionKey;
    return isOtherFunction || this.#callsIn(callFrames) > this.#calls;
  }
}

/** Modules of Node's that do not call the program back, so that a step need not go through them. */
const PLAIN_BUILT_IN =
  /^node:(?:buffer|path|util|url|os|internal\/(?:util\/|console|errors|validators|url|buffer|async_hooks|fixed_queue|linkedlist|priority_queue|modules\/package_json))/;

/**
 * Moves towards the next statement of the program's own. V8 cannot hide the modules that Node
 * loads at its start, so the way to a callback leads through those, one statement at a time.
 */
function moveToOwnCode(callFrames: CallFrames, ownCode: OwnCode, entersCalls: boolean): void {
  const { location } = callFrames[0]!;
  const isOwn = (frame: Debugger.CallFrame) => ownCode.includes(frame.location);
  const isPlain = PLAIN_BUILT_IN.test(scriptById(location.scriptId)?.file ?? '');
  // From a hidden frame, V8's step into would miss the return to the caller.
  const mustLeave = !entersCalls || ownCode.isHidden(location);
  if ((isPlain && callFrames.length > 1) || (mustLeave && callFrames.slice(1).some(isOwn))) {
    stepOut();
  } else post('Debugger.stepInto', { skipList: ownCode.foreignRangesIn(location.scriptId) });
}

/** A step that arrives at the next line of the program's own that runs. */
export function stepToAnyLine(ownCode: OwnCode): Step {
  const move = ({ callFrames }: Pause) => moveToOwnCode(callFrames, ownCode, false);
  const hasArrived = ({ callFrames }: Pause) => isAtOwnLine(callFrames[0]!, ownCode);
  return { hasArrived, move, afterThrow: move };
}

export function stepToLocation(location: Debugger.Location): Step {
  const move = () => post('Debugger.continueToLocation', { location });
  return {
    hasArrived({ callFrames }) {
      const reached = callFrames[0]!.location;
      return reached.scriptId === location.scriptId && isSamePosition(reached, location);
    },
    move,
    afterThrow: move,
  };
}
