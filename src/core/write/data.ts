// Any node as what JSON, YAML and CSV can hold: a string, a literal, a list or a record.
import { types } from 'node:util';
import { finish } from '../task.js';
import type { Tone } from '../text/theme.js';
import type { Children, Key, Node } from '../tree/node.js';
import { arrayNode, asData, noticeNode, ROOT_KEY, childrenOf, dataChildAt } from '../tree/nodes.js';
import { plainStep } from '../tree/path.js';
import type { WriteReport } from './report.js';

export interface Entry {
  /** Absent in a list. */
  readonly name?: string;
  readonly node: Node;
  /** Whether a later entry has the same name. */
  readonly isShadowed?: boolean;
}

export interface Literal {
  readonly form: 'number' | 'boolean' | 'null';
  /** As JSON has it, or `NaN`, `Infinity` or `-Infinity`. */
  readonly text: string;
}

export interface Text {
  readonly form: 'string';
  readonly source: Pick<Node, 'text' | 'textChunks'>;
}

export interface Collection {
  readonly form: 'list' | 'record';
  /** `undefined` stands for a child that is left out, and is a chance to pause. */
  readonly entries: (report?: WriteReport) => Iterable<Entry | undefined>;
}

type Data = Literal | Text | Collection;

/** Colours a piece of output. */
export type Paint = (tone: Tone, text: string) => string;

export const unpainted: Paint = (_tone, text) => text;

const NULL: Literal = { form: 'null', text: 'null' };
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const VALUELESS_KINDS = new Set(['undefined', 'function', 'symbol', 'notice', 'fault', 'hole']);

export function isCollection(data: Data): data is Collection {
  return 'entries' in data;
}

export function isFiniteLiteral({ text }: Literal): boolean {
  return text !== 'NaN' && !text.endsWith('Infinity');
}

function numberData(node: Node): Literal {
  const text = node.text();
  if (JSON_NUMBER.test(text)) return { form: 'number', text };
  // Other notations, such as JSON5's 0x1F, are not valid in the output.
  return { form: 'number', text: node.identity ? text : String(node.value()) };
}

/** A gap, or a getter that threw, is written as `null`. The damage in a file is left out. */
export function hasPlaceInList({ isMetadata, kind, computed }: Node): boolean {
  return !isMetadata && (kind !== 'fault' || computed === true);
}

/** False for `undefined`, for a file's damage, which is reported separately, and for scry's own rows. */
function isWorthReporting({ key, kind, computed }: Node): boolean {
  if (kind === 'undefined' || kind === 'hole' || (kind === 'fault' && !computed)) return false;
  return key.kind !== 'label' || kind !== 'notice';
}

/** Reports a row that is not written, and gives the pause that stands for it. */
function skip(node: Node, report: WriteReport | undefined): undefined {
  if (isWorthReporting(node)) report?.leaveOut(node.key);
  return undefined;
}

function* listEntries({ children }: Node, report?: WriteReport): Generator<Entry | undefined> {
  for (let index = 0; children && index < children.count; index++) {
    const node = dataChildAt(children, index);
    if (!hasPlaceInList(node)) yield skip(node, report);
    else if (node.kind !== 'hole') yield { node };
    else for (let missing = node.size ?? 1; missing > 0; missing--) yield { node };
    if (node.kind === 'function' || node.kind === 'symbol') skip(node, report);
  }
}

function isWritten(node: Node): boolean {
  return !node.isMetadata && node.key.kind !== 'symbol' && !VALUELESS_KINDS.has(node.kind);
}

/** Whether a child after `index` has this name. */
function recurs(children: Children, name: string, index: number): boolean {
  if (children.find) return finish(children.find(name)) > index;
  for (let later = index + 1; later < children.count; later++) {
    if (plainStep(children.at(later).key) === name) return true;
  }
  return false;
}

function* recordEntries(record: Node, report?: WriteReport): Generator<Entry | undefined> {
  const { children } = record;
  for (let index = 0; children && index < children.count; index++) {
    const node = dataChildAt(children, index);
    const name = String(plainStep(node.key));
    const isShadowed = node.isDuplicate === true && recurs(children, name, index);
    yield isWritten(node) ? { name, node, isShadowed } : skip(node, report);
  }
}

function* pairEntries(map: Node, report?: WriteReport): Generator<Entry | undefined> {
  for (const node of childrenOf(map)) {
    const { key } = node;
    yield key.kind === 'entry' ? { node: arrayNode(key, [key.node, node]) } : skip(node, report);
  }
}

/** An error's name, and sometimes its message, belong to its class and not to its rows. */
function* errorEntries(error: Node, report?: WriteReport): Generator<Entry | undefined> {
  const own = [...recordEntries(error, report)];
  for (const [name, text] of Object.entries({ name: error.type, message: error.text() })) {
    if (own.some((entry) => entry?.name === name)) continue;
    yield { name, node: { ...noticeNode(ROOT_KEY, text), kind: 'string' } };
  }
  yield* own;
}

const isNonStringKey = (key: Key) => key.kind === 'entry' && key.node.kind !== 'string';

function hasOnlyStringKeys(map: Node): boolean {
  if (types.isMap(map.identity)) {
    // Many times faster than making a node of each entry.
    for (const key of Map.prototype.keys.call(map.identity)) {
      if (typeof key !== 'string') return false;
    }
    return true;
  }
  for (const { key } of childrenOf(map)) if (isNonStringKey(key)) return false;
  return true;
}

function mapData(map: Node): Collection {
  if (hasOnlyStringKeys(map)) {
    return { form: 'record', entries: (report) => recordEntries(map, report) };
  }
  return { form: 'list', entries: (report) => pairEntries(map, report) };
}

function objectData(node: Node): Data {
  const { identity, type } = node;
  // Plain objects are by far the most common, and are spared these tests.
  if (type !== 'Object') {
    if (types.isNumberObject(identity) || types.isBigIntObject(identity)) return numberData(node);
    if (types.isBooleanObject(identity)) return { form: 'boolean', text: node.text() };
    if (types.isStringObject(identity)) return { form: 'string', source: node };
    if (types.isWeakMap(identity)) return mapData(node);
  }
  return { form: 'record', entries: (report) => recordEntries(node, report) };
}

export function dataOf(shown: Node): Data {
  const node = asData(shown);
  switch (node.kind) {
    case 'string':
    case 'regexp':
      return { form: 'string', source: node };
    case 'date':
      return node.text() === 'Invalid Date' ? NULL : { form: 'string', source: node };
    case 'number':
    case 'bigint':
      return numberData(node);
    case 'boolean':
      return { form: 'boolean', text: String(node.value()) };
    case 'array':
    case 'set':
    case 'bytes':
      return { form: 'list', entries: (report) => listEntries(node, report) };
    case 'map':
      return mapData(node);
    case 'error':
      return { form: 'record', entries: (report) => errorEntries(node, report) };
    case 'object':
      return objectData(node);
    default:
      return NULL;
  }
}
