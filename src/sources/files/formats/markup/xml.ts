import type { SaxesParser } from 'saxes';
import { library } from '#core/runtime/libraries.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { MAX_DEPTH } from '#core/tree/nodes.js';
import { describeFaultInText, tooDeep } from '../../faults.js';
import { LimitError } from '../../limits.js';
import { Damage, STEP_LENGTH, type Converted, type ParseOptions, type Parsing } from '../format.js';
import type * as Html from '../html-bundle.js';
import { ElementWriter } from './element-json.js';

const KEPT_ENTITIES_NOTICE = 'entities are not expanded';

/** What may hold any character, even if it is never closed, or else an `&` that starts nothing. */
const OPAQUE_OR_BARE_AMPERSAND =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|&(?!#\w+;|[^\s&<>"'=;#]+;)/g;

/** Entities are never expanded or fetched, so none can blow up. XHTML's are known by heart. */
function learnEntities(parser: SaxesParser, doctype: string, notices: Set<string>): void {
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

/** The parser reads all up to the next `;` as a name, and so finds a bare `&` far too late. */
function trueDamage(damage: Damage, text: string, lastTagEnd: number): Damage {
  const unread = text.slice(lastTagEnd, damage.offset + 1);
  for (const { 0: found, index } of unread.matchAll(OPAQUE_OR_BARE_AMPERSAND)) {
    if (found === '&') return new Damage('a bare & must be written &amp;', lastTagEnd + index);
  }
  const [entity] = /&[^\s&;#]+;$/.exec(unread.slice(-100)) ?? [];
  if (entity === undefined) return damage;
  const cause = `XML has no entity ${entity} (HTML opens with --format html)`;
  return new Damage(cause, damage.offset + 1 - entity.length);
}

/** Markdown and chat may begin with a tag too. Damage in what plainly is XML is no wrong guess. */
function isPlainlyXml(text: string, damage: Damage, isInElement: boolean): boolean {
  if (/^\s*<(?:\?xml|!DOCTYPE)/.test(text)) return true;
  const isCutShort = damage.offset >= text.length - 1;
  return isInElement && (isCutShort || text.trimEnd().endsWith('>'));
}

export function* convertXml(text: string, { isGuess }: ParseOptions): Parsing<Converted> {
  const parser = new (library('saxes').SaxesParser)({ position: false, xmlns: false });
  const elements = new ElementWriter();
  const notices = new Set<string>();
  // The parser allows nothing before the declaration, but editors and templates leave blank lines.
  const start = Math.max(0, text.search(/\S/));
  const offset = () => Math.min(text.length, start + Math.max(0, parser.position - 1));
  let lastTagEnd = start;
  let isInTag = false;

  parser.on('error', (error) => {
    throw new Damage(error.message.replace(/\.$/, ''), offset());
  });
  parser.on('doctype', (doctype) => {
    lastTagEnd = offset();
    learnEntities(parser, doctype, notices);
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
        : new Damage(tooDeep(MAX_DEPTH), lastTagEnd);
    }
    elements.open(name, Object.entries(attributes));
  });
  parser.on('closetag', () => elements.close());
  parser.on('text', (content) => elements.addText(content));
  parser.on('cdata', (content) => elements.addText(content));

  let fault: string | undefined;
  let objection: string | undefined;
  try {
    for (let at = start; at < text.length; at += STEP_LENGTH) {
      yield at;
      parser.write(text.slice(at, at + STEP_LENGTH));
    }
    parser.close();
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    const damage = trueDamage(error, text, lastTagEnd);
    fault = describeFaultInText(damage.message, text, damage.offset);
    const isInElement = elements.depth > 0 || isInTag;
    if (!isPlainlyXml(text, damage, isInElement)) [objection] = fault.split('\n', 1);
  }
  const json = yield* elements.finish(fault !== undefined, text.length);
  return { json, fault, objection, assumptions: [...notices] };
}
