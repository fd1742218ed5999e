import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, orUndefined } from '#core/errors.js';
import { quote } from '#core/text/escape.js';
import { decodeWindows1252, wholeCharacters } from './utf8.js';

/** The common ones. Any label that `TextDecoder` knows is accepted too. */
export const ENCODING_NAMES: readonly string[] = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'iso-8859-2',
  'iso-8859-15',
  'koi8-r',
  'macintosh',
  'shift_jis',
  'euc-jp',
  'euc-kr',
  'gbk',
  'big5',
];

const ALIASES: Partial<Record<string, string>> = {
  utf16: 'utf-16le',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  'latin-1': 'latin1',
};

export interface Encoding {
  readonly name: string;
  /** Present if the encoding is a guess. */
  readonly assumption?: string;
}

export const UTF_8: Encoding = { name: 'utf-8' };

export function encodingNamed(label: string): Encoding {
  const lower = label.toLowerCase();
  const standard = Object.hasOwn(ALIASES, lower) ? ALIASES[lower] : lower;
  const name = orUndefined(() => new TextDecoder(standard).encoding);
  if (name !== undefined) return { name };
  throw new InputError(`unknown encoding ${quote(label)}: use ${ENCODING_NAMES.join(', ')}`);
}

/** The `<meta>` charset, unless the bytes are UTF-8. `decodeText` handles Windows-1252 anyway. */
function encodingOfPage(head: Buffer): Encoding {
  const start = head.toString('latin1', 0, 1024);
  if (!/^\s*<(?:!doctype html|html|head|meta)/i.test(start)) return UTF_8;
  const label = /<meta\s[^>]*charset\s*=\s*["']?([\w-]+)/i.exec(start)?.[1];
  if (label === undefined || (!isAscii(head) && isUtf8(wholeCharacters(head)))) return UTF_8;
  const named = orUndefined(() => encodingNamed(label)) ?? UTF_8;
  return /^(?:utf|windows-1252)/.test(named.name) ? UTF_8 : named;
}

/** The encoding that the first bytes mark, declare or suggest. */
export function detectEncoding(head: Buffer): Encoding {
  const start = head.toString('latin1', 0, 256);
  if (/^(?:\xff\xfe\0\0|\0\0\xfe\xff)/.test(start)) {
    throw new InputError('is UTF-32, which scry cannot read: convert it to UTF-8');
  }
  if (start.startsWith('\xff\xfe')) return { name: 'utf-16le' };
  if (start.startsWith('\xfe\xff')) return { name: 'utf-16be' };
  // ASCII in UTF-16 has a zero for every other byte.
  if (/^(?:[\t-~]\0){2}/.test(start)) {
    return { name: 'utf-16le', assumption: 'assumed UTF-16LE (see --encoding)' };
  }
  if (/^(?:\0[\t-~]){2}/.test(start)) {
    return { name: 'utf-16be', assumption: 'assumed UTF-16BE (see --encoding)' };
  }

  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
  if (declared === undefined) return encodingOfPage(head);
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return /^utf/i.test(declared) ? UTF_8 : encodingNamed(declared);
}

/** Returns a streaming decoder. Call it without a chunk at the end, to flush it. */
export function decoderFor({ name }: Encoding): (chunk?: Buffer) => string {
  if (name === 'windows-1252') return (chunk) => (chunk ? decodeWindows1252(chunk) : '');
  const decoder = new TextDecoder(name);
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}
