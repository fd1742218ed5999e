import { isUtf8 } from 'node:buffer';
import type { Node } from '#core/tree/node.js';
import { indexKey, labelKey } from '#core/tree/nodes.js';
import { wholeCharacters } from '../input/utf8.js';
import { JsonDocument } from '../json/json-document.js';
import { jsonNode } from '../parse-text.js';
import { stringNode } from './string-node.js';

/** Detection looks at no more than this many characters. */
const SNIFF_LENGTH = 4096;
const MIN_BASE64_LENGTH = 8;
/** From this length on, padded base64 is unlikely to be anything else, whatever it holds. */
const MIN_BINARY_BASE64_LENGTH = 24;

type Decode = () => Node;

function isText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !/[\0-\x08\x0e-\x1f\x7f]/.test(bytes.toString('latin1'));
}

function jsonDecoder(text: string, head: string): Decode | undefined {
  if (!/^\s*(?:\{\s*["}]|\[\s*(?:["[\]{\d-]|true|false|null)|")/.test(head)) return undefined;
  const key = labelKey('JSON');
  if (text.length <= SNIFF_LENGTH && !jsonNode(text, key)) return undefined;
  // A long string is only checked now. If it is damaged, the rows end in the error.
  return () => JsonDocument.of(Buffer.from(text), { linesUntilText: Infinity }).root(key);
}

function jwtPartAsJson(part: string): string {
  const text = Buffer.from(part, 'base64url').toString();
  const isOneValue = /^\s*\{/.test(text) && jsonNode(text, indexKey(0))?.kind === 'object';
  return isOneValue ? `${text}\n` : JSON.stringify(text);
}

function jwtDecoder(text: string, head: string): Decode | undefined {
  const token = /^(?:Bearer )?(ey[\w-]+)\.[\w-]*(?:\.[\w-]*)?$/.exec(head);
  if (!token || !jwtPartAsJson(token[1]!).startsWith('{')) return undefined;
  return () => {
    const [header = '', payload = '', signature = ''] = text.replace(/^Bearer /, '').split('.');
    const members = [
      `"header":${jwtPartAsJson(header)}`,
      `"payload":${jwtPartAsJson(payload)}`,
      `"signature":${JSON.stringify(signature)}`,
    ];
    return jsonNode(`{${members.join(',')}}`, labelKey('JWT'))!;
  };
}

function urlAsJson(url: URL): string {
  const names = ['protocol', 'username', 'password', 'hostname', 'port', 'pathname'] as const;
  const pair = ([name, value]: readonly string[]) =>
    `${JSON.stringify(name)}:${JSON.stringify(value)}`;
  const members = names.filter((name) => url[name] !== '').map((name) => pair([name, url[name]]));
  if (url.search !== '') members.push(`"query":{${Array.from(url.searchParams, pair).join(',')}}`);
  if (url.hash !== '') members.push(pair(['hash', url.hash]));
  return `{${members.join(',')}}`;
}

function urlDecoder(text: string, head: string): Decode | undefined {
  if (!/^[a-z][a-z\d+.-]*:\/\/\S+$/i.test(head) || !URL.canParse(head)) return undefined;
  const key = labelKey('URL');
  return () =>
    URL.canParse(text) ? jsonNode(urlAsJson(new URL(text)), key)! : stringNode(key, text);
}

function base64Node(encoded: string): Node {
  const key = labelKey('base64');
  const bytes = Buffer.from(encoded, 'base64');
  if (!isText(bytes)) return stringNode(key, bytes.toString('hex'), 'binary, shown as hex');
  const text = bytes.toString();
  return (/^\s*[[{]/.test(text) ? jsonNode(text, key) : undefined) ?? stringNode(key, text);
}

function base64Decoder(text: string, head: string): Decode | undefined {
  const [dataUrl = ''] = /^data:[\w/+.;=-]*;base64,/.exec(head) ?? [];
  const digits = head.slice(dataUrl.length).replace(/\r?\n/g, '');
  const decode = () => base64Node(text.slice(dataUrl.length));
  if (dataUrl !== '') return decode;
  if (digits.length < MIN_BASE64_LENGTH || !/^[\w+/-]+={0,2}$/.test(digits)) return undefined;
  // Words, hashes and identifiers use the same letters, but do not decode to text.
  const bytes = Buffer.from(digits, 'base64');
  const isCut = text.length > head.length;
  if (isText(isCut ? wholeCharacters(bytes) : bytes) && (isCut || digits.length % 4 !== 1)) {
    return decode;
  }
  return text.endsWith('=') && digits.length >= MIN_BINARY_BASE64_LENGTH ? decode : undefined;
}

/** If the string seems to hold JSON, a JWT, a URL or base64: the function that decodes it. */
export function stringDecoder(text: string): Decode | undefined {
  const head = text.slice(0, SNIFF_LENGTH);
  return (
    jsonDecoder(text, head) ??
    jwtDecoder(text, head) ??
    urlDecoder(text, head) ??
    base64Decoder(text, head)
  );
}
