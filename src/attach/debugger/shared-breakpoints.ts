// V8 takes one breakpoint for each location, so the watches of a location share it. There can be
// several: two attaches may watch one line.
import type { Debugger } from 'node:inspector';
import { cached } from '#core/cached.js';
import { post } from '#sources/values/inspector/inspector.js';

interface Shared {
  id: string | undefined;
  /** An expression for each watch. The program pauses if any is true. */
  readonly conditions: Map<object, string>;
}

export const ALWAYS = 'true';

const breakpoints = new Map<string, Shared>();

const keyOf = ({ scriptId, lineNumber, columnNumber }: Debugger.Location) =>
  `${scriptId}:${lineNumber}:${columnNumber}`;

/** All are evaluated, since a probe's condition records its pass. */
function combined(conditions: readonly string[]): string | undefined {
  if (conditions.every((each) => each === ALWAYS)) return undefined;
  return `[${conditions.join()}].includes(true)`;
}

/** Sets a watch's condition, or with `undefined` removes it. Returns whether a breakpoint is set. */
export function setCondition(
  location: Debugger.Location,
  watch: object,
  condition: string | undefined,
): boolean {
  const key = keyOf(location);
  const shared = cached(breakpoints, key, () => ({ id: undefined, conditions: new Map() }));
  if (condition === undefined) shared.conditions.delete(watch);
  else shared.conditions.set(watch, condition);
  if (shared.id !== undefined) post('Debugger.removeBreakpoint', { breakpointId: shared.id });
  if (shared.conditions.size === 0) {
    breakpoints.delete(key);
    return false;
  }
  const parameters = { location, condition: combined([...shared.conditions.values()]) };
  const reply = post<Debugger.SetBreakpointReturnType>('Debugger.setBreakpoint', parameters);
  shared.id = reply?.breakpointId;
  return shared.id !== undefined;
}

export function hasBreakpoint(location: Debugger.Location): boolean {
  return breakpoints.has(keyOf(location));
}

/** Whether the pause is at this location's breakpoint. */
export function isHitAt(location: Debugger.Location, pause: Debugger.PausedEventDataType): boolean {
  const id = breakpoints.get(keyOf(location))?.id;
  return id !== undefined && pause.hitBreakpoints?.includes(id) === true;
}
