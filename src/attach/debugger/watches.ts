// The lines that `--probe` watches.
import { isIdentifier } from '#core/text/escape.js';
import type { Place, Request } from '../request.js';
import { Breakpoint } from './breakpoint.js';
import { Condition } from './condition.js';
import type { Frame } from './frame.js';
import { isBoilerplate, isReceiver, readVariable, UNAVAILABLE, type Values } from './variables.js';
import { wordsIn } from '#sources/values/expressions/expression.js';

/** The variables at one pass of a line, with `this` among them. */
export type Pass = Record<string, unknown>;

interface ProbeEvents {
  onPass(pass: Pass): void;
  /** `--when` has thrown. */
  onFailure(thrown: unknown): void;
  /** A pass lacks variables: see `Frame.isPastBody`. */
  onPastBody(): void;
  onChange(): void;
}

function passOf(values: Values, self: unknown): Pass {
  const entries = [...values].filter(([, value]) => value !== UNAVAILABLE);
  if (isReceiver(self)) entries.push(['this', self]);
  return Object.fromEntries(entries);
}

/** Omits the module's variables, which are the same in every row, unless `--eval` names them. */
function probedNames(frame: Frame, expression = ''): string[] {
  const { locals, closures, moduleNames } = frame;
  const asked = wordsIn(expression);
  // One that a minifier has shadowed is not used here, and would cost a pause at each pass.
  const isUsable = (name: string) => closures.has(name) && frame.codeFor(name) !== undefined;
  const isShown = (name: string) =>
    !isBoilerplate(name) && !moduleNames.has(name) && (locals.has(name) || isUsable(name));
  return frame.names.filter((name) => isIdentifier(name) && (asked.has(name) || isShown(name)));
}

/** The first pass pauses, to learn the variables' names. After that a condition reads them. */
export function probeAt(
  place: Place,
  { when, eval: expression }: Pick<Request, 'when' | 'eval'>,
  events: ProbeEvents,
): Breakpoint {
  const onValues = (values: Values, self: unknown) => events.onPass(passOf(values, self));
  const condition = new Condition(when, { ...events, onValues });
  return new Breakpoint(place, condition, {
    onHit(_pause, frame) {
      if (frame.isPastBody) events.onPastBody();
      const read = (name: string) => [name, readVariable(() => frame.get(name))] as const;
      onValues(new Map(probedNames(frame, expression).map(read)), frame.self);
    },
    recording: (frame) => condition.recordExpression(frame, probedNames(frame, expression)),
    onChange: () => events.onChange(),
  });
}
