import type { SaxesParser } from 'saxes';
import { library } from '#core/runtime/libraries.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { MAX_DEPTH } from '#core/tree/nodes.js';
import { describeFaultInText, tooDeep } from '../../faults.js';
import { LimitError } from '../../limits.js';
import {
  ParseError,
  STEP_LENGTH,
  type Converted,
  type TextOptions,
  type Parsing,
} from '../format.js';
import type * as Html from '../html-bundle.js';
import { ElementWriter } from './element-json.js';

const KEPT_ENTITIES_NOTICE = 'entities are not expanded';

/** A comment, CDATA or processing instruction (even unclosed), or else an `&` of no entity. */
const OPAQUE_OR_BARE_AMPERSAND =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|&(?!#\w+;|[^\s&<>"'=;#]+;)/g;

/** Entities are never expanded or fetched, which rules out bombs. Only XHTML's are resolved. */
function registerEntities(parser: SaxesParser, doctype: string, notices: Set<string>): void {
  const declared = parser.ENTITIES;
  for (const [, name = ''] of doctype.matchAll(/<!ENTITY\s+([^\s%]+)/g)) {
    declared[name] ??= `&${name};`;
    notices.add(KEPT_ENTITIES_NOTICE);
  }
  if (!/\b(?:PUBLIC|SYSTEM)\s+["']/.test(doctype.replace(/<!ENTITY\s+[^\s%][^>]*>/g, ''))) return;
  const fromOutside = (name: string): string | undefined => {
    if (!/^[\p{L}_:][\p{L}\d_:.-]*$/u.test(name)) return undefined;
    const isHtml = /html/i.test(doctype);
    const character = isHtml ? loadBundle<typeof Html>('html').htmlEntity(name) : undefined;
    if (character === undefined) notices.add(KEPT_ENTITIES_NOTICE);
    declared[name] = character ?? `&${name};`;
    return declared[name];
  };
  parser.ENTITIES = new Proxy(declared, {
    get: (_target, name: string) => declared[name] ?? fromOutside(name),
  });
}

/** Locates errors in entities: saxes reads a name up to any `;`, so reports a bare `&` too late. */
function refineError(damage: ParseError, text: string, lastTagEnd: number): ParseError {
  const unread = text.slice(lastTagEnd, damage.offset + 1);
  for (const { 0: found, index } of unread.matchAll(OPAQUE_OR_BARE_AMPERSAND)) {
    if (found === '&') return new ParseError('a bare & must be written &amp;', lastTagEnd + index);
  }
  const [entity] = /&[^\s&;#]+;$/.exec(unread.slice(-100)) ?? [];
  if (entity === undefined) return damage;
  const cause = `XML has no entity ${entity} (HTML opens with --format html)`;
  return new ParseError(cause, damage.offset + 1 - entity.length);
}

/** Whether a damaged text is still clearly XML. Markdown and chat may begin with a tag too. */
function isClearlyXml(text: string, damage: ParseError, isInElement: boolean): boolean {
  if (/^\s*<(?:\?xml|!DOCTYPE)/.test(text)) return true;
  const isCutShort = damage.offset >= text.length - 1;
  return isInElement && (isCutShort || text.trimEnd().endsWith('>'));
}

export function* convertXml(text: string, { isGuess }: TextOptions): Parsing<Converted> {
  const parser = new (library('saxes').SaxesParser)({ position: false, xmlns: false });
  const elements = new ElementWriter();
  const notices = new Set<string>();
  // The parser allows nothing before the declaration, but editors and templates leave blank lines.
  const start = Math.max(0, text.search(/\S/));
  const offset = () => Math.min(text.length, start + Math.max(0, parser.position - 1));
  let lastTagEnd = start;
  let isInTag = false;

  parser.on('error', (error) => {
    throw new ParseError(error.message.replace(/\.$/, ''), offset());
  });
  parser.on('doctype', (doctype) => {
    lastTagEnd = offset();
    registerEntities(parser, doctype, notices);
  });
  parser.on('opentagstart', () => {
    isInTag = true;
  });
  parser.on('opentag', ({ name, attributes }) => {
    isInTag = false;
    lastTagEnd = offset();
    if (elements.depth >= MAX_DEPTH) {
      throw isGuess
        ? new LimitError(tooDeep(MAX_DEPTH))
        : new ParseError(tooDeep(MAX_DEPTH), lastTagEnd);
    }
    elements.open(name, Object.entries(attributes));
  });
  parser.on('closetag', () => elements.close());
  parser.on('text', (content) => elements.addText(content));
  parser.on('cdata', (content) => elements.addText(content));

  let fault: string | undefined;
  let rejection: string | undefined;
  try {
    for (let at = start; at < text.length; at += STEP_LENGTH) {
      yield at;
      parser.write(text.slice(at, at + STEP_LENGTH));
    }
    parser.close();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const damage = refineError(error, text, lastTagEnd);
    fault = describeFaultInText(damage.message, text, damage.offset);
    const isInElement = elements.depth > 0 || isInTag;
    if (!isClearlyXml(text, damage, isInElement)) [rejection] = fault.split('\n', 1);
  }
  const json = yield* elements.finish(fault !== undefined, text.length);
  return { json, fault, rejection, assumptions: [...notices] };
}
