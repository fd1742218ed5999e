// What the openers of DOM nodes and of cheerio's nodes have in common.
import { quote } from '#core/text/escape.js';

/** How many child nodes are looked at for an element's closed row. */
export const MAX_PREVIEWED_NODES = 40;

export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function startTag(name: string, attributes: Iterable<readonly [string, string]>): string {
  const written = Array.from(attributes, ([attribute, value]) => {
    return ` ${attribute}="${value.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;
  });
  return `<${name}${written.join('')}>`;
}

/** A child's text or its tag, as it stands in its parent's closed row. */
export type ChildSummary = { readonly text: string } | { readonly tag: string };

/** `"Hello" <b> <ul>`. The white space between tags is left out. */
export function childrenText(children: readonly ChildSummary[]): string {
  const parts = children.flatMap((child) => {
    if ('tag' in child) return `<${child.tag}>`;
    const text = child.text.slice(0, 200).replace(/\s+/g, ' ').trim();
    return text === '' ? [] : quote(text);
  });
  return parts.join(' ');
}
