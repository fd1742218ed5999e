// Selections of cheerio, and the nodes of domhandler that they hold. These are plain data, in which
// each node points at its parent and its siblings.
import { quote } from '#core/text/escape.js';
import type { LibraryOpener } from '../openers/library-opener.js';
import { inheritedData, ownData } from '../reflect.js';
import { hasMethods, hasOwn } from '../openers/marks.js';
import { childrenText, escapeMarkup, MAX_PREVIEWED_NODES, startTag } from './markup.js';

interface ParsedNode {
  readonly type: string;
  readonly name?: string;
  readonly data?: string;
  readonly attribs?: Record<string, string>;
  readonly children?: readonly ParsedNode[];
}

const VOID_ELEMENTS = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

const tagOf = (element: ParsedNode) => startTag(element.name!, Object.entries(element.attribs!));

function htmlOf(node: ParsedNode, isRawText = false): string {
  const { type, name, data = '', attribs, children = [] } = node;
  if (type === 'text') return isRawText ? data : escapeMarkup(data);
  if (type === 'comment') return `<!--${data}-->`;
  if (type === 'directive') return `<${data}>`;
  const inner = children.map((child) => htmlOf(child, type === 'script' || type === 'style'));
  if (!attribs) return inner.join('');
  const isVoid = children.length === 0 && VOID_ELEMENTS.test(name!);
  return tagOf(node) + (isVoid ? '' : `${inner.join('')}</${name}>`);
}

function contentText({ children = [] }: ParsedNode): string {
  const summaries = children.slice(0, MAX_PREVIEWED_NODES).map((child) => {
    if (child.attribs) return { tag: child.name! };
    return { text: child.type === 'text' ? child.data! : '' };
  });
  return childrenText(summaries);
}

function nodeOpener(...names: string[]): Pick<LibraryOpener, 'mark' | 'when'> {
  return {
    mark: 'startIndex',
    when: (value) =>
      hasOwn(value, 'type', 'parent', 'prev', 'next', ...names) && hasMethods(value, 'cloneNode'),
  };
}

const htmlField = (node: ParsedNode) => ({
  name: 'HTML',
  read: () => htmlOf(node),
  isDerived: true,
});

export const CHEERIO_OPENERS: readonly LibraryOpener<ParsedNode>[] = [
  {
    ...nodeOpener('attribs', 'name'),
    preview: (element) => `${tagOf(element)} ${contentText(element)}`.trimEnd(),
    fields: (element) => ['name', 'attribs', 'children', htmlField(element)],
  },
  {
    ...nodeOpener('children'),
    preview: contentText,
    fields: (root) => ['children', htmlField(root)],
  },
  {
    ...nodeOpener('data'),
    preview: (node) => quote(node.data!),
    fields: () => [],
    data: (node) => (node.type === 'text' ? node.data : htmlOf(node)),
  },
  {
    mark: 'cheerio',
    when: (value) =>
      inheritedData(value, 'cheerio') === '[cheerio object]' && hasOwn(value, 'length'),
    type: () => 'Cheerio',
    children: (selection) =>
      Array.from({ length: Number(ownData(selection, 'length')) }, (_, at) =>
        ownData(selection, at),
      ),
  },
];
