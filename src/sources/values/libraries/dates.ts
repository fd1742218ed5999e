// Dates and durations. They are saved in ISO 8601, like their own `toJSON`.
import { inheritedData, isObject, ownData } from '../reflect.js';
import { callLibrary, flagged, hasMethods, hasOwn } from '../openers/marks.js';
import { valueObject } from '../openers/value-object.js';

const INVALID = 'invalid';

const asJson = (value: object) => callLibrary<string | null>(value, 'toJSON');
const asIso = (value: object) => callLibrary<string | null>(value, 'toISO');

/** An invalid Luxon value is shown with its reason. */
function luxonText(value: object): string {
  const invalid = ownData(value, 'invalid');
  return isObject(invalid) ? `${INVALID}: ${String(ownData(invalid, 'reason'))}` : asIso(value)!;
}

/** A named zone follows the time, as Temporal writes it. */
function dateTimeText(dateTime: object): string {
  const zone = ownData(dateTime, '_zone');
  const name = isObject(zone) && !ownData(dateTime, 'invalid') && ownData(zone, 'zoneName');
  return luxonText(dateTime) + (typeof name === 'string' ? `[${name}]` : '');
}

function luxonOpener(type: string, text: (value: object) => string) {
  const data = (value: object) => (ownData(value, 'invalid') ? null : asIso(value));
  return valueObject({ ...flagged(`isLuxon${type}`), type, text, data });
}

function momentText(moment: object): string {
  const keepsOffset = true;
  return callLibrary<string | null>(moment, 'toISOString', keepsOffset) ?? INVALID;
}

function dayjsText(day: object): string {
  return asJson(day) === null ? INVALID : callLibrary(day, 'format', 'YYYY-MM-DDTHH:mm:ss.SSSZ');
}

function temporalType(value: object): string {
  const tag = inheritedData(value, Symbol.toStringTag);
  return typeof tag === 'string' && tag.startsWith('Temporal.') ? tag : '';
}

export const DATE_OPENERS = [
  luxonOpener('DateTime', dateTimeText),
  luxonOpener('Duration', luxonText),
  luxonOpener('Interval', luxonText),
  valueObject({ ...flagged('_isAMomentObject'), type: 'Moment', text: momentText, data: asJson }),
  // The durations of moment and of Day.js.
  valueObject({
    mark: 'humanize',
    when: (value) =>
      hasMethods(value, 'asMilliseconds', 'toISOString') &&
      (hasOwn(value, '_milliseconds', '_days', '_months') || hasOwn(value, '$d', '$ms')),
    type: 'Duration',
    text: asJson as (value: object) => string,
  }),
  valueObject({
    mark: '$y',
    when: (value) => hasOwn(value, '$d', '$M', '$D') && hasMethods(value, '$utils'),
    type: 'Dayjs',
    text: dayjsText,
    data: asJson,
  }),
  // The engine's own Temporal, and its polyfills.
  valueObject({
    mark: Symbol.toStringTag,
    when: (value) => temporalType(value) !== '',
    type: temporalType,
    text: (value) => callLibrary(value, 'toJSON'),
  }),
];
