// The value of a printed call: `ObjectId('…')`, `datetime.date(2024, 3, 4)`, `Point(x=1)`.
import type { Member, Value } from '../value-tree.js';
import { opaqueValue } from './printed-scalars.js';

const PYTHON_TIME = /^datetime\.(?:datetime|date)\(([\d, ]+?)(?:, fold=1)?(?:, tzinfo=(.+))?\)$/;
const UTC_ZONE =
  /^(?:datetime\.timezone\.utc|<UTC>|tzutc\(\)|TzInfo\((?:UTC|0)\)|zoneinfo\.ZoneInfo\(key='UTC'\))$/;
const FIXED_ZONE =
  /^datetime\.timezone\(datetime\.timedelta\((?:0|(?:days=(-1))?(?:, )?(?:seconds=(\d{1,5}))?)\)(?:, '[^']*')?\)$/;
const DATEUTIL_ZONE = /^tzoffset\((?:None|'[^']*'), (-?\d{1,5})\)$/;
const PYDANTIC_ZONE = /^TzInfo\(([+-]\d\d:\d\d)\)$/;
const PYTZ_ZONE = /^<DstTzInfo '[^']*' .*?(-1 day, )?\+?(\d\d?):(\d\d):00 [A-Z]+>$/;
const NAMED_ZONE = /^(?:zoneinfo\.ZoneInfo\(key=|tzfile\()'([^']+)'\)$/;
const DAY_SECONDS = 86_400;

function offsetSeconds(zone: string): number | undefined {
  const fixed = FIXED_ZONE.exec(zone);
  if (fixed) return Number(fixed[1] ?? 0) * DAY_SECONDS + Number(fixed[2] ?? 0);
  const pytz = PYTZ_ZONE.exec(zone);
  if (pytz) return Number(pytz[2]) * 3600 + Number(pytz[3]) * 60 - (pytz[1] ? DAY_SECONDS : 0);
  const dateutil = DATEUTIL_ZONE.exec(zone);
  return dateutil ? Number(dateutil[1]) : undefined;
}

/** `Z`, `-05:00`, or a name in brackets as in RFC 9557. An unknown zone is kept as it is written. */
function zoneSuffix(zone: string): string {
  if (UTC_ZONE.test(zone)) return 'Z';
  if (PYDANTIC_ZONE.test(zone)) return zone.replace(PYDANTIC_ZONE, '$1');
  const seconds = offsetSeconds(zone);
  if (seconds === undefined) return `[${NAMED_ZONE.exec(zone)?.[1] ?? zone}]`;
  const clock = new Date(Math.abs(seconds) * 1000).toISOString().slice(11, 19);
  return (seconds < 0 ? '-' : '+') + clock.replace(/:00$/, '');
}

function pythonTime(written: string): string | undefined {
  const [, numbers, zone] = PYTHON_TIME.exec(written) ?? [];
  if (numbers === undefined) return undefined;
  const parts = numbers.split(',').map((part) => part.trim().padStart(2, '0'));
  const [year = '', month, day, hour, minute = '00', second = '00', micro] = parts;
  if (day === undefined || parts.length > 7) return undefined;
  const fraction = micro === undefined ? '' : `.${micro.padStart(6, '0')}`;
  const time = hour === undefined ? '' : `T${hour}:${minute}:${second}${fraction}`;
  return `${year.padStart(4, '0')}-${month}-${day}${time}${zone ? zoneSuffix(zone) : ''}`;
}

/** `OrderedDict([('a', 1)])` as an object. */
function fromPairs(list: Value): Value {
  const members: Member[] = [];
  for (const { value } of list.members ?? []) {
    const [key, item] = value.members ?? [];
    if (key?.value.text === undefined || !item || value.members!.length > 2) return list;
    members.push({ key: key.value.text, value: item.value });
  }
  return { kind: 'object', members };
}

export function callValue(type: string, members: Member[], written: string): Value {
  const time = pythonTime(written);
  if (time !== undefined) return { kind: 'string', text: time, label: written };
  if (members.some(({ key }) => key !== undefined)) {
    const named = members.map(({ key, value }, index) => ({ key: key ?? String(index), value }));
    return { kind: 'object', type, members: named };
  }
  const [first, second, third] = members.map(({ value }) => value);
  if (!first) {
    return /^(?:frozen)?set$/.test(type) ? { kind: 'set', type, members } : opaqueValue(written);
  }
  if (type === 'defaultdict' && second?.members && !third) {
    return { ...second, type, note: first.text };
  }
  if (second) return { kind: 'array', type, members };
  if (type === 'OrderedDict' && first.kind === 'array') return { ...fromPairs(first), type };
  if (first.members) return first.type ? { kind: 'array', type, members } : { ...first, type };
  const isDate = type === 'ISODate' && first.kind === 'string';
  return { ...first, kind: isDate ? 'date' : first.kind, label: written };
}
