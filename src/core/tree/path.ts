// Writing the path to a row.
import { escapeText, isIdentifier, quote } from '../text/escape.js';
import type { Key, Node } from './node.js';
import { isGroup } from './nodes.js';

export type PathStyle = 'js' | 'jq' | 'pointer';

const MAX_KEY_LITERAL_LENGTH = 10_000;

/** Source that evaluates to the node's value, if it is a primitive that has such source. */
export function literalOf(node: Node): string | undefined {
  if (node.identity || node.kind === 'symbol' || node.children) return undefined;
  const text = node.text(MAX_KEY_LITERAL_LENGTH);
  if (text.length >= MAX_KEY_LITERAL_LENGTH) return undefined;
  if (node.kind === 'string') return quote(text);
  return node.kind === 'bigint' ? `${text}n` : text;
}

function symbolStep(base: string, symbol: symbol): string {
  const registered = Symbol.keyFor(symbol);
  if (registered !== undefined) return `${base}[Symbol.for(${quote(registered)})]`;
  const { description } = symbol;
  const wellKnown = description?.replace(/^Symbol\./, '') ?? '';
  if (Reflect.get(Symbol, wellKnown) === symbol) return `${base}[Symbol.${wellKnown}]`;
  // A local symbol has no name outside its module, so it is looked up on the object.
  const literal = description === undefined ? 'undefined' : quote(description);
  const search = `Object.getOwnPropertySymbols(o).find((s) => s.description === ${literal})`;
  return `((o) => o[${search}])(${base})`;
}

function jsStep(base: string, key: Key, isForDisplay: boolean): string {
  if (isGroup(key)) return base;
  if ('accessor' in key && key.accessor !== undefined) return base + key.accessor;
  switch (key.kind) {
    case 'root':
      return base;
    case 'property':
      return isIdentifier(key.name) ? `${base}.${key.name}` : `${base}[${quote(key.name)}]`;
    case 'index':
      return `${base}[${key.index}]`;
    case 'private':
      return `${base}.${key.name}`;
    case 'symbol':
      if (isForDisplay) return `${base}[${escapeText(String(key.symbol))}]`;
      return symbolStep(base, key.symbol);
    case 'entry': {
      const literal = literalOf(key.node);
      return literal ? `${base}.get(${literal})` : `[...${base}.values()][${key.index}]`;
    }
    case 'member':
      return `[...${base}][${key.index}]`;
    case 'label':
      return `${base} › ${escapeText(key.text)}`;
  }
}

/** The key as a property name or index, for jq and JSON Pointer, which have no other keys. */
export function plainStep(key: Key): string | number {
  switch (key.kind) {
    case 'root':
      return '';
    case 'property':
    case 'private':
      return key.name;
    case 'index':
    case 'member':
      return key.index;
    case 'symbol':
      return String(key.symbol);
    case 'entry':
      return key.node.identity ? key.index : key.node.text();
    case 'label':
      return key.text;
  }
}

/** The steps that `locate` takes to reach the same row. */
export function stepsOf(keys: readonly Key[]): (string | number)[] {
  return keys.filter((key) => key.kind !== 'root' && !isGroup(key)).map(plainStep);
}

function jqStep(step: string | number): string {
  if (typeof step === 'number') return `[${step}]`;
  return /^[A-Za-z_]\w*$/.test(step) ? `.${step}` : `[${quote(step)}]`;
}

/** The path for reading: `$.users[3].name`. It holds no control characters. */
export function displayPath(keys: readonly Key[]): string {
  return keys.reduce((base, key) => jsStep(base, key, true), '$');
}

/** The path for pasting. In the `js` style it evaluates to the value, with `$` as the root. */
export function formatPath(keys: readonly Key[], style: PathStyle): string {
  if (style === 'js') return keys.reduce((base, key) => jsStep(base, key, false), '$');
  const steps = stepsOf(keys);
  if (style === 'pointer') {
    return steps
      .map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`)
      .join('');
  }
  const path = steps.map(jqStep).join('');
  return path.startsWith('.') ? path : `.${path}`;
}

/** The key as a JavaScript value: a name, an index, a symbol or a Map's key. */
export function keyValue(key: Key): unknown {
  if (key.kind === 'root') return undefined;
  if (key.kind === 'symbol') return key.symbol;
  return key.kind === 'entry' ? key.node.value() : plainStep(key);
}

export function isSameKey(a: Key, b: Key): boolean {
  return a.kind === b.kind && Object.is(keyValue(a), keyValue(b));
}
