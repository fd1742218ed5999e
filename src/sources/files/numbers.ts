const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** The value of a JSON number: a BigInt for an integer that a double cannot hold. */
export function numberValue(written: string): number | bigint {
  const value = Number(written);
  return Number.isSafeInteger(value) || !/^-?\d+$/.test(written) ? value : BigInt(written);
}

/** Converts a number such as `+.5`, `007` or `0x1F` to JSON's syntax, without losing a digit. */
export function jsonSpelling(written: string): string | undefined {
  if (JSON_NUMBER.test(written)) return written;
  const sign = written.startsWith('-') ? '-' : '';
  const unsigned = written.replace(/^[+-]/, '');
  if (/^0x[\da-f]+$/i.test(unsigned)) return sign + BigInt(unsigned).toString();
  const decimal = /^(?=\.?\d)0*(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(unsigned);
  if (!decimal) return undefined;
  const [, whole, fraction, exponent = ''] = decimal;
  const point = fraction === undefined ? '' : `.${fraction || '0'}`;
  return `${sign}${whole || '0'}${point}${exponent}`;
}
