import { ROOT_KEY } from '#core/tree/nodes.js';
import { describeFaultInText } from '../../faults.js';
import { repeatedNames } from '../duplicates.js';
import { ParseError, STEP_LENGTH, type Parsed, type TextOptions, type Parsing } from '../format.js';
import { withUnixLineBreaks } from '../lines.js';
import { YamlBuilder } from './yaml-builder.js';
import { YamlGuessCheck } from './yaml-guess-check.js';
import { yamlNode } from './yaml-node.js';
import { piecesOf } from './yaml-pieces.js';
import { Form, YamlStore } from './yaml-store.js';

const TEMPLATE_NOTICE = 'looks like a template: {{ … }} is read as a map (see --format text)';
const TEMPLATE_TAG = /(?<!\$)\{\{|\{%|<%/;
/** How far around the damage its cause is looked for. */
const CAUSE_REACH = 80;

function sequenceOf(store: YamlStore, ids: readonly number[]): number {
  const sequence = store.addCollection(Form.Sequence);
  store.fill(sequence, ids);
  return sequence;
}

/** Scripts often write `---` after each document, so a last `---` starts no new one. */
function endsWithSeparator(text: string): boolean {
  const lastMarker = text.lastIndexOf('\n---');
  const rest = text.slice(lastMarker + '\n---'.length);
  return lastMarker >= 0 && !/^[ \t]*[^\s#]/m.test(rest);
}

/** One document is the root. Any other number of them are an array. */
function wholeRoot(store: YamlStore, documents: readonly number[]): number {
  const isEmpty = (id: number) => store.formOf(id) === Form.Scalar && store.textOf(id) === '';
  const dropsLast = !documents.every(isEmpty) && endsWithSeparator(store.text);
  const kept = dropsLast ? documents.slice(0, -1) : documents;
  return kept.length === 1 ? kept[0]! : sequenceOf(store, kept);
}

/** What precedes the damage, with the error as its last row. */
function damagedRoot(store: YamlStore, documents: readonly number[], fault: string): number {
  const row = store.addText(Form.Fault, fault);
  const only = documents.length === 1 ? documents[0] : undefined;
  if (only === undefined || store.formOf(only) === Form.Scalar) {
    return sequenceOf(store, [...documents, row]);
  }
  const form = store.formOf(only);
  const root = store.addCollection(form);
  store.fill(root, store.membersOf(only).concat(form === Form.Map ? [row, row] : [row]));
  return root;
}

function describeError({ message, offset }: ParseError, text: string): string {
  const start = Math.max(0, offset - CAUSE_REACH);
  const near = text.slice(start, offset + CAUSE_REACH);
  // To YAML a no-break space is a letter, so the parser only fails on a later line.
  const lookAlikeAt = near.slice(0, offset - start).search(/(?<=[:-]|\n *)\u00a0/);
  if (lookAlikeAt >= 0) return describeFaultInText('expected a space', text, start + lookAlikeAt);
  const cause = TEMPLATE_TAG.test(near)
    ? `looks like a template, to be rendered first or opened with --format text: ${message}`
    : message;
  return describeFaultInText(cause, text, offset);
}

/** A repeated top-level key suggests a log with labels, not settings. */
function repeatedKey(store: YamlStore, root: number): string | undefined {
  if (store.formOf(root) !== Form.Map) return undefined;
  const nameAt = (index: number) => store.textOf(store.memberAt(root, 2 * index));
  const [name] = repeatedNames(store.memberCount(root) / 2, nameAt);
  return name === undefined ? undefined : `the key ${name} repeats`;
}

export function* parseYaml(
  source: string,
  { isGuess }: Pick<TextOptions, 'isGuess'>,
  pieceLength = STEP_LENGTH,
): Parsing<Parsed> {
  const text = withUnixLineBreaks(source);
  const store = new YamlStore(text);
  const builder = new YamlBuilder(store);
  const guessCheck = isGuess ? new YamlGuessCheck(text) : undefined;
  try {
    for (const piece of piecesOf(text, pieceLength)) {
      builder.add(piece);
      if (piece.damage) throw piece.damage;
      guessCheck?.add(piece);
      yield piece.end;
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    builder.closeAll();
    const fault = describeError(error, text);
    return { root: yamlNode(store, damagedRoot(store, builder.documents, fault), ROOT_KEY), fault };
  }

  const root = wholeRoot(store, builder.documents);
  guessCheck?.finish();
  const notices = [builder.sawTemplate ? TEMPLATE_NOTICE : undefined, guessCheck?.notice];
  return {
    root: yamlNode(store, root, ROOT_KEY),
    assumptions: notices.filter((notice) => notice !== undefined),
    rejection: guessCheck?.rejection ?? (guessCheck?.isFlat ? repeatedKey(store, root) : undefined),
  };
}
