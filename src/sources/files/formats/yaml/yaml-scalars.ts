// Resolves a scalar's text to its value. Numbers are rewritten for JSON, never through a double.
import { jsonSpelling } from '../../numbers.js';

/** How a scalar is read: as a string, by the rules of a YAML version, or as its tag says. */
export const ScalarType = {
  String: 0,
  Yaml12: 1,
  Yaml11: 2,
  Null: 3,
  Boolean: 4,
  Number: 5,
} as const;
export type ScalarType = (typeof ScalarType)[keyof typeof ScalarType];

const NULL = /^(?:~|null|Null|NULL|)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
/** Booleans in YAML 1.1, but strings in 1.2. */
export const OLD_BOOLEAN = /^(?:[yYnN]|yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF)$/;
const DECIMAL = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
/** Every null, boolean and number starts like this. */
const WORD_START = /^(?:[-+.~\d]|[nNtTfFyYoO][a-zA-Z]{0,4}$|$)/;

function numberWord(text: string): string | undefined {
  if (DECIMAL.test(text)) return jsonSpelling(text);
  if (/^0(?:o[0-7]+|x[\da-fA-F]+)$/.test(text)) return BigInt(text).toString();
  if (/^\.(?:nan|NaN|NAN)$/.test(text)) return 'NaN';
  if (!/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return undefined;
  return text.startsWith('-') ? '-Infinity' : 'Infinity';
}

/** YAML 1.1 also has `1_000`, `0b11`, `010` for 8, and `1:30` for 90. */
function oldNumberWord(text: string): string | undefined {
  if (!/^[-+]?[\d.]/.test(text) || text.startsWith('0o')) return undefined;
  const sign = text.startsWith('-') ? '-' : '';
  const digits = text.replace(/^[-+]|_/g, '');
  if (/^0[0-7]+$/.test(digits)) return sign + BigInt(`0o${digits}`).toString();
  if (/^0(?:b[01]+|x[\da-fA-F]+)$/.test(digits)) return sign + BigInt(digits).toString();
  const [, places, fraction = ''] = /^(\d+(?::[0-5]?\d)+)(\.\d*)?$/.exec(digits) ?? [];
  if (places === undefined) return numberWord(sign + digits);
  const whole = places.split(':').reduce((sum, place) => sum * 60n + BigInt(place), 0n);
  return jsonSpelling(`${sign}${whole}${fraction}`);
}

function booleanWord(text: string, allowsOld: boolean): string | undefined {
  if (BOOLEAN.test(text)) return text.toLowerCase();
  return allowsOld && OLD_BOOLEAN.test(text) ? String(/^(?:y|on)/i.test(text)) : undefined;
}

/** The text as a JSON null, boolean or number. `undefined` for a string. */
export function wordOf(text: string, type: ScalarType): string | undefined {
  if (type === ScalarType.String || !WORD_START.test(text)) return undefined;
  const nullWord = NULL.test(text) ? 'null' : undefined;
  switch (type) {
    case ScalarType.Yaml12:
      return nullWord ?? booleanWord(text, false) ?? numberWord(text);
    case ScalarType.Yaml11:
      return nullWord ?? booleanWord(text, true) ?? oldNumberWord(text);
    case ScalarType.Null:
      return nullWord;
    case ScalarType.Boolean:
      return booleanWord(text, true);
    case ScalarType.Number:
      return numberWord(text) ?? oldNumberWord(text);
  }
}
