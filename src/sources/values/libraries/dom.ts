// Nodes of jsdom and other DOM implementations. By the standard these reads have no side effects,
// but V8 cannot prove that, since they fill caches.
import { quote } from '#core/text/escape.js';
import type { KnownField, LibraryOpener } from '../openers/library-opener.js';
import { className, inheritedData, isObject, ownData } from '../reflect.js';
import { hasMethods } from '../openers/marks.js';
import { childrenText, MAX_PREVIEWED_NODES, startTag, type ChildSummary } from './markup.js';

interface Attribute {
  readonly name: string;
  readonly value: string;
}

interface DomNode {
  readonly nodeType: number;
  readonly localName: string;
  readonly nodeValue: string;
  readonly firstChild: DomNode | null;
  readonly nextSibling: DomNode | null;
  readonly attributes: ArrayLike<Attribute>;
}

const ELEMENT_NODE = 1;
const TEXT_NODE = 3;
const COMMENT_NODE = 8;
const DOCUMENT_NODE = 9;
const FRAGMENT_NODE = 11;

function nodeOpener(...nodeTypes: number[]): Pick<LibraryOpener, 'mark' | 'when'> {
  return {
    mark: 'ELEMENT_NODE',
    when: (value) =>
      hasMethods(value, 'appendChild', 'cloneNode') &&
      nodeTypes.includes((value as DomNode).nodeType),
  };
}

function field(node: object, name: string, isMetadata = false): KnownField {
  return { name, read: () => Reflect.get(node, name) as unknown, isMetadata };
}

function childSummaries(parent: DomNode): ChildSummary[] {
  const summaries: ChildSummary[] = [];
  let child = parent.firstChild;
  for (; child && summaries.length < MAX_PREVIEWED_NODES; child = child.nextSibling) {
    if (child.nodeType === ELEMENT_NODE) summaries.push({ tag: child.localName });
    else summaries.push({ text: child.nodeType === TEXT_NODE ? child.nodeValue : '' });
  }
  return summaries;
}

function elementText(element: DomNode): string {
  const attributes = Array.from(element.attributes, ({ name, value }) => [name, value] as const);
  return `${startTag(element.localName, attributes)} ${childrenText(childSummaries(element))}`.trimEnd();
}

/** A form control's current value, which is not among its attributes. */
function controlFields(element: DomNode): KnownField[] {
  if (!['input', 'textarea', 'select'].includes(element.localName)) return [];
  const canBeChecked = ['checkbox', 'radio'].includes(Reflect.get(element, 'type') as string);
  return [field(element, canBeChecked ? 'checked' : 'value')];
}

/** Uses `item()`, since indexes may exist only on a proxy around the list. */
function itemsOf<Item>(list: object): Item[] {
  const items = list as { readonly length: number; item(index: number): Item };
  return Array.from({ length: items.length }, (_, index) => items.item(index));
}

const LIST_TYPES = /^(?:NodeList|RadioNodeList|HTML\w*Collection|DOMTokenList)$/;

/** xmldom's lists have no class name, so they are recognised by their first item. */
function listType(value: object): string {
  if (!hasMethods(value, 'item')) return '';
  if (hasMethods(value, 'getNamedItem', 'setNamedItem')) return 'NamedNodeMap';
  const tag = inheritedData(value, Symbol.toStringTag);
  const name = typeof tag === 'string' ? tag : className(value);
  if (LIST_TYPES.test(name)) return name;
  const first = ownData(value, 0);
  return isObject(first) && inheritedData(first, 'ELEMENT_NODE') === ELEMENT_NODE ? 'NodeList' : '';
}

export const DOM_OPENERS: readonly LibraryOpener<DomNode>[] = [
  {
    ...nodeOpener(ELEMENT_NODE),
    preview: elementText,
    fields: (element) => [
      field(element, 'tagName'),
      field(element, 'attributes'),
      ...controlFields(element),
      field(element, 'childNodes'),
      ...('outerHTML' in element ? [field(element, 'outerHTML', true)] : []),
    ],
  },
  {
    ...nodeOpener(TEXT_NODE, COMMENT_NODE),
    preview: (node) => quote(node.nodeValue),
    fields: () => [],
    data: (node) => (node.nodeType === TEXT_NODE ? node.nodeValue : `<!--${node.nodeValue}-->`),
  },
  {
    ...nodeOpener(DOCUMENT_NODE),
    preview: (document) => String(Reflect.get(document, 'URL') ?? ''),
    fields: (document) => [
      field(document, 'title'),
      field(document, 'documentElement'),
      field(document, 'body', true),
    ],
  },
  {
    ...nodeOpener(FRAGMENT_NODE),
    preview: (fragment) => childrenText(childSummaries(fragment)),
    fields: (fragment) => [field(fragment, 'childNodes')],
  },
  {
    mark: 'getNamedItem',
    when: (value) => listType(value) === 'NamedNodeMap',
    type: listType,
    fields: (attributes) =>
      itemsOf<Attribute>(attributes).map(({ name, value }) => ({
        name,
        read: () => value,
        accessor: `.getNamedItem(${quote(name)}).value`,
      })),
  },
  { mark: 'item', when: (value) => listType(value) !== '', type: listType, children: itemsOf },
];
