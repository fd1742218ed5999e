import { library } from '../../support/libraries.js';
import { MAX_DEPTH } from '../../tree/nodes.js';
import { describeFaultInText, tooDeep } from '../faults.js';
import type { Converted } from './format.js';

/** A finished child element, as JSON, or a run of text. */
type Part = { readonly name: string; readonly json: string } | string;

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly parts: Part[];
}

class XmlFault extends Error {}

const member = (name: string, json: string): string => `${JSON.stringify(name)}:${json}`;

/** Joins without copying: `join` would copy an element's JSON once for each of its ancestors. */
function list(items: readonly string[]): string {
  return items.reduce((joined, item, index) => (index > 0 ? `${joined},${item}` : item), '');
}

/** Child elements by name, if that keeps their order and there is no text between them. */
function grouped(parts: readonly Part[]): Map<string, string[]> | undefined {
  const groups = new Map<string, string[]>();
  let previous: string | undefined;
  for (const part of parts) {
    if (typeof part === 'string' || (part.name !== previous && groups.has(part.name))) return;
    if (part.name === previous) groups.get(part.name)!.push(part.json);
    else groups.set(part.name, [part.json]);
    previous = part.name;
  }
  return groups;
}

function contentMembers(parts: readonly Part[]): string[] {
  const hasText = parts.some((part) => typeof part === 'string' && /[^ \t\n]/.test(part));
  const content = hasText ? parts : parts.filter((part) => typeof part !== 'string');
  const groups = grouped(content);
  if (groups) {
    return Array.from(groups, ([name, all]) =>
      member(name, all.length === 1 ? all[0]! : `[${list(all)}]`),
    );
  }
  const items = content.map((part) =>
    typeof part === 'string' ? JSON.stringify(part) : `{${member(part.name, part.json)}}`,
  );
  return [member('#content', `[${list(items)}]`)];
}

function elementAsJson({ attributes, parts }: Element): string {
  const members = Object.entries(attributes).map(([name, value]) =>
    member(`@${name}`, JSON.stringify(value)),
  );
  if (!parts.every((part) => typeof part === 'string')) {
    return `{${list(members.concat(contentMembers(parts)))}}`;
  }
  const text = JSON.stringify(parts.join(''));
  if (members.length === 0) return text;
  if (parts.some((part) => part.trim() !== '')) members.push(member('#text', text));
  return `{${list(members)}}`;
}

function addText({ parts }: Element, text: string): void {
  const last = parts.at(-1);
  if (typeof last === 'string') parts[parts.length - 1] = last + text;
  else parts.push(text);
}

/** XML as objects: `@name` for an attribute, and an array for an element that is repeated. */
export function convertXml(text: string): Converted {
  const parser = new (library('saxes').SaxesParser)({ position: false, xmlns: false });
  const document: Element = { name: '', attributes: {}, parts: [] };
  const open = [document];
  const assumptions = new Set<string>();
  const closeElement = () => {
    const element = open.pop()!;
    open.at(-1)!.parts.push({ name: element.name, json: elementAsJson(element) });
  };

  parser.on('error', (error) => {
    throw new XmlFault(error.message.replace(/\.$/, ''));
  });
  // Declared entities are never expanded, so none can blow up or fetch anything.
  parser.on('doctype', (doctype) => {
    for (const [, name = ''] of doctype.matchAll(/<!ENTITY\s+([^\s%]+)/g)) {
      parser.ENTITIES[name] = `&${name};`;
      assumptions.add('entities are not expanded');
    }
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > MAX_DEPTH) throw new XmlFault(tooDeep(MAX_DEPTH));
    open.push({ name, attributes, parts: [] });
  });
  parser.on('closetag', closeElement);
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (content) => {
      if (open.length > 1) addText(open.at(-1)!, content);
    });
  }

  // The parser allows nothing before the declaration, but editors and templates leave blank lines.
  const start = Math.max(0, text.search(/\S/));
  let fault: string | undefined;
  try {
    parser.write(text.slice(start)).close();
  } catch (error) {
    if (!(error instanceof XmlFault)) throw error;
    const offset = Math.min(text.length, start + Math.max(0, parser.position - 1));
    fault = describeFaultInText(error.message, text, offset);
  }
  while (open.length > 1) closeElement();
  const json = `{${list(contentMembers(document.parts))}${fault ? '' : '}'}`;
  return { json, fault, assumptions: [...assumptions] };
}
