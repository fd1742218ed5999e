// Rows that stand for many objects: a class, or the copies of a string.
import { clip, escapeText } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { span, type Line } from '#core/text/spans.js';
import type { Children, Key, Node } from '#core/tree/node.js';
import { labelKey, noticeNode } from '#core/tree/nodes.js';
import type { Growth } from '../analysis/growth.js';
import { commonHolder } from '../analysis/holders.js';
import { isCopyOf, type RepeatedString } from '../analysis/repeated-strings.js';
import { locationText, shortLocation } from '../objects/functions.js';
import { pathText } from '../objects/path-text.js';
import { textOf } from '../objects/strings.js';
import { NONE } from '../snapshot/graph.js';
import { ObjectNode, pathNode } from './object-node.js';
import { asTask, container, plainNode, type Fields } from './plain-nodes.js';
import { briefSpans } from './preview.js';
import { barSpans, changeText, keyPadding } from './sizes.js';
import type { HeapView } from './view.js';

const COUNT_WIDTH = 10;

export interface ObjectGroup {
  readonly count: number;
  /** Called when the objects are first needed. */
  readonly objects: () => ArrayLike<number>;
  readonly summary: (room: number) => Line;
  readonly record: () => Fields;
}

function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

/** A node whose children are the objects. Its `retainers` extension is their common holder. */
export function objectGroupNode(view: HeapView, group: ObjectGroup, key: Key): Node {
  const objects = once(group.objects);
  const role = { wholeSize: view.heap.totalSize };
  const children: Children = {
    count: group.count,
    at: (index) => new ObjectNode(view, objects()[index]!, { kind: 'index', index }, role),
  };
  function holderRow(): Node {
    const holder = commonHolder(view.heap, objects());
    const label = labelKey('mostly kept by');
    return holder === NONE ? noticeNode(label, 'no one object') : pathNode(view, holder, label);
  }
  return container(key, 'array', children, {
    unbounded: true,
    summary: (_isOpen, room) => [keyPadding(key), ...group.summary(room)],
    data: () => plainNode(group.record(), key),
    extension: (kind) =>
      kind === 'retainers' && group.count > 0 ? asTask(() => [holderRow()]) : undefined,
  });
}

const countSpan = (count: string) => span(`${count.padStart(COUNT_WIDTH)} × `, 'muted');

/** The figures of a class, as `--print` writes them. */
export function classRecord({ heap }: HeapView, classNumber: number, growth?: Growth) {
  const { name, count, shallowSize, retainedSize } = heap.data.classes[classNumber]!;
  return { name, count, shallowSize, retainedSize, ...growth?.changes[classNumber] };
}

function classLocation({ heap }: HeapView, classNumber: number): string {
  return locationText(heap.graph, heap.data.classes[classNumber]!.position);
}

function nameSpans(name: string, remark: string, room: number): Line {
  return [
    span(escapeText(clip(name, room)), 'type'),
    ...(remark ? [span(`  ${escapeText(remark)}`, 'muted')] : []),
  ];
}

export function classNode(view: HeapView, classNumber: number, key: Key): Node {
  const { heap } = view;
  const record = classRecord(view, classNumber);
  const location = once(() => classLocation(view, classNumber));
  const group: ObjectGroup = {
    count: record.count,
    objects: () => heap.instances(classNumber),
    record: () => ({ ...record, location: location() }),
    summary: (room) => [
      ...barSpans(record.retainedSize, heap.totalSize),
      countSpan(groupDigits(record.count)),
      ...nameSpans(record.name, shortLocation(location()), room),
    ],
  };
  return objectGroupNode(view, group, key);
}

/** A class by how it changed. It opens to its new objects, if the snapshots can tell which. */
export function changedClassNode(
  view: HeapView,
  { classNumber, growth, maxChange }: { classNumber: number; growth: Growth; maxChange: number },
  key: Key,
): Node {
  const { heap } = view;
  const { added, removed, sizeChange } = growth.changes[classNumber]!;
  const record = classRecord(view, classNumber, growth);
  const objects = once(() => {
    const all = heap.instances(classNumber);
    return growth.isSameProcess ? all.filter((object) => growth.isNew[object]) : all;
  });
  const keptBy = once(() => {
    const holder = added > removed ? commonHolder(heap, objects()) : NONE;
    return holder === NONE ? '' : pathText(heap.graph, heap.pathTo(holder)).path;
  });
  const gain = added - removed;
  const group: ObjectGroup = {
    count: growth.isSameProcess ? added : record.count,
    objects,
    record: () => ({ ...record, location: classLocation(view, classNumber) }),
    summary: (room) => [
      ...barSpans(sizeChange, maxChange, changeText(sizeChange).padStart('+999 MB'.length)),
      countSpan(`${gain < 0 ? '-' : '+'}${groupDigits(Math.abs(gain))}`),
      ...nameSpans(record.name, keptBy() && `in ${keptBy()}`, room),
    ],
  };
  return objectGroupNode(view, group, key);
}

export function repeatedStringNode(view: HeapView, repeated: RepeatedString, key: Key): Node {
  const { graph, totalSize } = view.heap;
  const { example, count, wastedSize } = repeated;
  function findCopies(): number[] {
    const { names } = graph.data;
    const copies: number[] = [];
    for (let at = example; at >= 0; at = names.indexOf(names[example]!, at + 1)) {
      if (isCopyOf(graph, at, example)) copies.push(at);
    }
    return copies;
  }
  const { text, isWhole } = textOf(graph, example);
  const group: ObjectGroup = {
    count,
    objects: findCopies,
    record: () => ({ text: isWhole ? text : `${text}…`, count, wastedSize }),
    summary: (room) => [
      ...barSpans(wastedSize, totalSize),
      countSpan(groupDigits(count)),
      ...(isWhole ? [] : [span('alike in size and start: ', 'muted')]),
      ...briefSpans(graph, example, room),
    ],
  };
  return objectGroupNode(view, group, key);
}
