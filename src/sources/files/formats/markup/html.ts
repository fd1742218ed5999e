// Parses HTML as a browser does. There are no syntax errors: the standard recovers from them all.
import { defaultTreeAdapter, parseFragment, Parser, type DefaultTreeAdapterMap } from 'parse5';
import { tooDeep } from '../../faults.js';
import { LimitError, MAX_HTML_DEPTH } from '../../limits.js';
import { STEP_LENGTH, type Converted, type Parsing } from '../format.js';
import { ElementWriter } from './element-json.js';

type Document = DefaultTreeAdapterMap['document'];

/** How many nodes are converted between two yields. */
const STEP_NODES = 5000;

/** The character that HTML means by `&name;`. */
export function htmlEntity(name: string): string | undefined {
  const [node] = parseFragment(`&${name};`).childNodes;
  const text = node && defaultTreeAdapter.isTextNode(node) ? node.value : '';
  // `&notice;` comes back as `¬ice;`.
  return text === '' || (text.length > 1 && text.endsWith(';')) ? undefined : text;
}

function* parseDocument(text: string): Parsing<Document> {
  let depth = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush() {
      depth++;
      if (depth > MAX_HTML_DEPTH) throw new LimitError(tooDeep(MAX_HTML_DEPTH));
    },
    onItemPop() {
      depth--;
    },
  };
  // With scripting on, the content of `noscript` would be one string.
  const parser = new Parser<DefaultTreeAdapterMap>({ treeAdapter, scriptingEnabled: false });
  for (let at = 0; at < text.length; at += STEP_LENGTH) {
    yield at;
    parser.tokenizer.write(text.slice(at, at + STEP_LENGTH), false);
  }
  parser.tokenizer.write('', true);
  return parser.document;
}

export function* convertHtml(text: string): Parsing<Converted> {
  const document = yield* parseDocument(text);
  const elements = new ElementWriter();
  const open = [document.childNodes.values()];
  for (let count = 1; open.length > 0; count++) {
    if (count % STEP_NODES === 0) yield text.length;
    const { done, value: node } = open.at(-1)!.next();
    if (done) {
      open.pop();
      if (open.length > 0) elements.close();
    } else if (defaultTreeAdapter.isTextNode(node)) {
      elements.addText(node.value);
    } else if (defaultTreeAdapter.isElementNode(node)) {
      const attributes = node.attrs.map(
        ({ prefix, name, value }) => [prefix ? `${prefix}:${name}` : name, value] as const,
      );
      elements.open(node.tagName, attributes);
      // The children of a `template` are in its `content`.
      open.push(('content' in node ? node.content : node).childNodes.values());
    }
  }
  return { json: yield* elements.finish(false, text.length) };
}
