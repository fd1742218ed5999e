// The lines that `--probe` watches.
import type { Debugger } from 'node:inspector';
import { isIdentifier } from '#core/text/escape.js';
import type { Place, Request } from '../request.js';
import { Breakpoint } from './breakpoint.js';
import { Condition } from './condition.js';
import { Frame } from './frame.js';
import type { Pause } from './pauses.js';
import { isBoilerplate, isReceiver, UNAVAILABLE, type Values } from './variables.js';

/** The variables at one pass of a line, with `this` among them. */
export type Pass = Record<string, unknown>;

interface ProbeEvents {
  onPass(pass: Pass): void;
  /** `--when` has thrown. */
  onFailure(thrown: unknown): void;
  onChange(): void;
}

function passOf(values: Values, self: unknown): Pass {
  const entries = [...values].filter(([, value]) => value !== UNAVAILABLE);
  if (isReceiver(self)) entries.push(['this', self]);
  return Object.fromEntries(entries);
}

/** Omits the module's variables, which are the same in every row, unless `--eval` names them. */
function probedValues({ locals, closures, moduleNames }: Frame, expression = ''): Values {
  const isProbed = (name: string) =>
    isIdentifier(name) &&
    (expression.includes(name) || !(isBoilerplate(name) || moduleNames.has(name)));
  return new Map([...locals, ...closures].filter(([name]) => isProbed(name)));
}

/** Only the first pass pauses, to learn the variables' names. After that a condition reads them. */
export function probeAt(
  place: Place,
  { when, eval: expression }: Pick<Request, 'when' | 'eval'>,
  events: ProbeEvents,
): Breakpoint {
  const onValues = (values: Values, self: unknown) => events.onPass(passOf(values, self));
  const condition = new Condition(when, { ...events, onValues });
  function onHit({ callFrames }: Pause, location: Debugger.Location): void {
    const frame = new Frame(callFrames[0]!);
    const values = probedValues(frame, expression);
    breakpoint.recordAt(location, condition.recording([...values.keys()]));
    onValues(values, frame.self);
  }
  const onChange = () => events.onChange();
  const breakpoint: Breakpoint = new Breakpoint(place, condition, { onHit, onChange });
  return breakpoint;
}
