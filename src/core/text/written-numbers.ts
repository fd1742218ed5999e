// Numbers as people write them: `1,234.5`, `($5)`, `12 %`, `-750,00 EUR`.

export type DecimalMark = '.' | ',';

interface WrittenNumber {
  /** In JavaScript's syntax. */
  readonly digits: string;
  /** The currency or `%` beside it, or else empty. */
  readonly unit: string;
}

const SIGN = String.raw`[-+\u2212\u2013]`;
const SYMBOL = String.raw`[A-Z]{0,2}\p{Sc}|kr\.?|z\u0142|K\u010d|Fr\.`;
// A code in front is no currency if a hyphen follows, as in the ticket `PHP-123`.
const UNIT_BEFORE = String.raw`${SYMBOL}|[A-Z]{3}(?!-)`;
const UNIT_AFTER = String.raw`${SYMBOL}|[A-Z]{3}|%`;
const DIGITS = String.raw`[\d.,](?:[\d.,'\u2019\s]*[\d.])?(?:[eE][+-]?\d+)?`;
const PARTS = new RegExp(
  String.raw`^(?:(${SIGN})\s?)?(?:(${UNIT_BEFORE})\s?)?(${SIGN})?(${DIGITS})(-)?(?:\s?(${UNIT_AFTER}))?(-)?$`,
  'u',
);
const IN_PARENTHESES = /^(?:\((.+)\)|([^\d(]+)\((.+)\)|\((.+)\)([^\d)]+))$/;
const CURRENCY_CODE = /^[A-Z]{3}$/;

const SPACED_GROUPS = String.raw`[1-9]\d{0,2}(?:['\u2019\s]\d{3})+`;
/** The third form is Indian: `12,34,567`. */
const WHOLE_BEFORE_POINT = String.raw`\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|${SPACED_GROUPS}`;
const WHOLE_BEFORE_COMMA = String.raw`\d*|[1-9]\d{0,2}(?:\.\d{3})+|${SPACED_GROUPS}`;
const SYNTAX: Record<DecimalMark, RegExp> = {
  '.': new RegExp(String.raw`^(?=\.?\d)(?:${WHOLE_BEFORE_POINT})(?:\.\d*)?(?:e[+-]?\d+)?$`, 'i'),
  ',': new RegExp(String.raw`^(?=,?\d)(?:${WHOLE_BEFORE_COMMA})(?:,\d+)?(?:e[+-]?\d+)?$`, 'i'),
};
const GROUP_MARKS: Record<DecimalMark, RegExp> = { '.': /[,'\u2019\s]/g, ',': /[.'\u2019\s]/g };

let currencyCodes: ReadonlySet<string> | undefined;

function isKnownUnit(unit: string): boolean {
  if (!CURRENCY_CODE.test(unit)) return true;
  currencyCodes ??= new Set(Intl.supportedValuesOf('currency'));
  return currencyCodes.has(unit);
}

/** Accountants write a negative amount in parentheses: `($5)`, `$(5)` or `(5) €`. */
function withMinusForParentheses(text: string): string {
  const parts = text.includes('(') ? IN_PARENTHESES.exec(text) : null;
  return parts ? `-${parts.slice(1).join('')}` : text;
}

export function parseWrittenNumber(text: string, mark: DecimalMark): WrittenNumber | undefined {
  const parts = PARTS.exec(withMinusForParentheses(text.trim()));
  if (!parts) return undefined;
  const [, outerSign, before, innerSign, written = '', minusAfter, after, lastMinus] = parts;
  const sign = [outerSign, innerSign, minusAfter, lastMinus].join('');
  const unit = before ?? after ?? '';
  const hasTwoUnits = before !== undefined && after !== undefined;
  if (sign.length > 1 || hasTwoUnits || !SYNTAX[mark].test(written)) return undefined;
  if (!isKnownUnit(unit)) return undefined;
  const digits = written.replace(GROUP_MARKS[mark], '').replace(',', '.');
  return { digits: sign === '' || sign === '+' ? digits : `-${digits}`, unit };
}
