// The text of an object's row.
import { clip, escapeString, escapeText, head } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { span, type Span } from '#core/text/spans.js';
import { keySpans } from '#core/tree/describe.js';
import { collectionKindOf } from '../objects/collections.js';
import { contentsOf } from '../objects/contents.js';
import { functionName, locationText, shortLocation } from '../objects/functions.js';
import { typeName } from '../objects/path-steps.js';
import { isProgramObject, isScope } from '../objects/roles.js';
import { scalarOf } from '../objects/scalars.js';
import type { Slot } from '../objects/slots.js';
import { NONE, ObjectType, type Graph } from '../snapshot/graph.js';

const MAX_BRIEF_LENGTH = 40;
const SEPARATOR = span(', ', 'muted');

export const isList = (graph: Graph, object: number): boolean =>
  graph.type(object) === ObjectType.object && graph.name(object) === 'Array';

export const functionText = (graph: Graph, fn: number): string => `ƒ ${functionName(graph, fn)}()`;

/** A scalar's value, or an object's type. */
export function briefSpans(graph: Graph, object: number, limit = MAX_BRIEF_LENGTH): Span[] {
  if (object === NONE) return [span('?', 'muted')];
  const scalar = scalarOf(graph, object, limit + 1);
  if (scalar?.kind === 'string') {
    const isWhole = scalar.isWhole && scalar.text.length <= limit;
    return [span(`"${escapeString(head(scalar.text, limit))}${isWhole ? '"' : '…'}`, 'string')];
  }
  if (scalar) {
    const tone = scalar.kind === 'notice' || scalar.kind === 'undefined' ? 'muted' : scalar.kind;
    return [span(escapeText(clip(scalar.text, limit)), tone)];
  }
  if (graph.type(object) === ObjectType.closure) {
    return [span(escapeText(clip(functionText(graph, object), limit)), 'function')];
  }
  const name = escapeText(clip(typeName(graph, object), limit));
  return [span(name, isProgramObject(graph, object) ? 'type' : 'muted')];
}

/** `briefSpans`, plus a function's location or the known number of a collection's items. */
export function headingSpans(graph: Graph, object: number, limit: number): Span[] {
  const brief = briefSpans(graph, object, limit);
  if (graph.type(object) === ObjectType.closure) {
    const location = shortLocation(locationText(graph, graph.position(object)));
    return location ? [...brief, span(` ${escapeText(location)}`, 'muted')] : brief;
  }
  const isCollection = isList(graph, object) || collectionKindOf(graph, object) !== undefined;
  if (!isCollection) return brief;
  const { minItems = 0, mayHaveMore } = contentsOf(graph, object);
  return [...brief, span(`(${mayHaveMore ? '≥' : ''}${groupDigits(minItems)})`, 'muted')];
}

function itemSpans(graph: Graph, { key, object }: Slot, isInList: boolean): Span[] {
  const value = briefSpans(graph, object);
  if (key.kind === 'entry') {
    return [...briefSpans(graph, key.keyObject), span(' => ', 'muted'), ...value];
  }
  if (key.kind === 'member' || (key.kind === 'index' && isInList)) return value;
  if (key.kind === 'label' && key.text === '…') return [span('…?', 'muted')];
  const name = keySpans(key, MAX_BRIEF_LENGTH).map(({ text }) => text);
  return [span(`${name.join('')}: `, 'muted'), ...value];
}

/** As many of the object's contents as fill about `room` cells. */
export function previewSpans(graph: Graph, object: number, room: number): Span[] {
  const isShown = graph.type(object) === ObjectType.object;
  if (!isShown || !(isProgramObject(graph, object) || isScope(graph, object))) return [];
  const slots = contentsOf(graph, object);
  const items: Span[] = [];
  for (let index = 0, used = 0; index < slots.length; index++) {
    if (index > 0) items.push(SEPARATOR);
    if (used >= room) {
      items.push(span('…', 'muted'));
      break;
    }
    const item = itemSpans(graph, slots.at(index)!, isList(graph, object));
    used += item.reduce((length, { text }) => length + text.length, SEPARATOR.text.length);
    items.push(...item);
  }
  const [open, close] = isList(graph, object) ? '[]' : '{}';
  return [span(` ${open}`, 'muted'), ...items, span(close!, 'muted')];
}
