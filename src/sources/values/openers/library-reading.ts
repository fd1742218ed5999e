// Reads an object with a built-in opener.
import type { Task } from '#core/task.js';
import { plainText } from '#core/text/spans.js';
import { briefSpans } from '#core/tree/describe.js';
import type { Children, Key, Kind, Node } from '#core/tree/node.js';
import { amended, concatenated, labelKey, listOf, noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import { objectKind, objectText, objectType } from '../classify.js';
import { groupNode } from '../contents/groups.js';
import { subjectOf, type Field, type KnownField, type LibraryOpener } from './library-opener.js';
import { withProgramValues } from '../program-values.js';
import {
  classGetterNames,
  enumerableNames,
  propertyChildren,
  type Owner,
  type PropertyName,
} from '../contents/properties.js';
import type { Reader } from '../reader.js';
import { wrapperPreview, NO_ROWS, readDefault, readSubstitute, type Reading } from '../reading.js';
import { findDescriptor, getterOf, isEnumerable, ownData } from '../reflect.js';
import { thrownNode } from '../thrown.js';

const ROW_MEMBERS = ['fields', 'internals', 'children'];

const isKnown = (field: Field): field is KnownField => typeof field === 'object';

function keyOf({ name, accessor, isDerived }: KnownField): Key {
  return isDerived ? labelKey(name) : { kind: 'property', name, accessor };
}

function knownFieldNode(reader: Reader, field: KnownField): Node {
  const { load } = field;
  const key = keyOf(field);
  const isMetadata = field.isMetadata ?? field.isDerived;
  try {
    const node = reader.node(field.read(), key, { isMetadata });
    if (!load) return node;
    function* loadAsRows(): Task<Node[]> {
      return [yield* load!(reader, labelKey('content'))];
    }
    return amended(node, {
      children: undefined,
      activate: () => load(reader, key),
      extension: (kind) => (kind === 'iterate' ? loadAsRows : node.extension?.(kind)),
    });
  } catch (thrown) {
    return thrownNode(reader, thrown, key, isMetadata);
  }
}

function fieldChildren(reader: Reader, owner: Owner, fields: readonly Field[]): Children {
  // As on any object, a class's getter is metadata.
  const isMetadata = (name: PropertyName) =>
    getterOf(findDescriptor(owner.target, name)) !== undefined && !isEnumerable(owner.target, name);
  const property = (name: PropertyName) =>
    propertyChildren(reader, owner, [name], isMetadata(name));
  return {
    count: fields.length,
    at(index) {
      const field = fields[index]!;
      return isKnown(field) ? knownFieldNode(reader, field) : property(field).at(0);
    },
    glance(index) {
      const field = fields[index]!;
      if (!isKnown(field)) return property(field).glance!(0);
      if (!field.isMetadata && !field.isDerived) return knownFieldNode(reader, field);
      return { ...noticeNode(keyOf(field), '(…)'), isMetadata: true };
    },
  };
}

function readFields(reader: Reader, owner: Owner, opener: LibraryOpener<object>): Reading {
  const { target } = owner;
  const ownKind = objectKind(target);
  const kind: Kind = ownKind === 'function' || ownKind === 'error' ? ownKind : 'object';
  const fields = (opener.fields?.(subjectOf(owner, opener)) ?? []).filter(
    (field) => isKnown(field) || findDescriptor(target, field),
  );
  const base = { kind, type: objectType(target, kind), text: objectText(target, kind) };
  if (!opener.internals) return { ...base, children: fieldChildren(reader, owner, fields) };

  const leading = new Set(fields.map((field) => (isKnown(field) ? field.name : field)));
  const others = enumerableNames(target).filter((name) => !leading.has(name));
  const isInternal = (name: PropertyName) =>
    typeof name === 'symbol' ||
    name.startsWith('_') ||
    typeof ownData(target, name) === 'function' ||
    opener.internals!.has(name);
  const internals = others.filter(isInternal);
  const rows = fieldChildren(reader, owner, [...fields, ...others.filter((n) => !isInternal(n))]);
  const folded = [...internals, ...classGetterNames(target).filter((name) => !leading.has(name))];
  const group = folded.length > 0 ? [groupNode(reader, owner, 'Internals', folded)] : [];
  const shownNames = () => [...leading, ...others];
  return { ...base, children: concatenated(rows, listOf(group)), shownNames };
}

function withAccessors(elements: Children, accessorOf: (index: number) => string): Children {
  return {
    ...elements,
    at: (index) =>
      amended(elements.at(index), { key: { kind: 'index', index, accessor: accessorOf(index) } }),
  };
}

function readRows(reader: Reader, owner: Owner, opener: LibraryOpener<object>): Reading {
  if (opener.fields || opener.internals) return readFields(reader, owner, opener);
  if (!opener.children) return readDefault(reader, owner.receiver, owner);
  const reading = readSubstitute(reader, owner, opener.children(owner.target));
  if (!opener.accessor) return reading;
  return { ...reading, children: withAccessors(reading.children, (at) => opener.accessor!(at)) };
}

export function readWithLibrary(
  reader: Reader,
  owner: Owner,
  opener: LibraryOpener<object>,
): Reading {
  const { target, receiver } = owner;
  const rows = readRows(reader, owner, opener);
  const brief = (other: unknown) => plainText(briefSpans(reader.plain.node(other, ROOT_KEY)));
  const preview = opener.preview?.(subjectOf(owner, opener), brief);
  const held = opener.holds?.(target);
  const content = opener.content?.(target);
  const hasOwnRows = ROW_MEMBERS.some((member) => member in opener);
  const isWrapping = opener.wrapsMembers ?? (hasOwnRows && target !== receiver);
  return {
    ...rows,
    opener,
    type: opener.type?.(target) ?? rows.type,
    text: preview ?? rows.text,
    note: opener.note,
    children: isWrapping ? withProgramValues(() => receiver, rows.children) : rows.children,
    previewed: held === undefined ? (preview ? NO_ROWS : undefined) : wrapperPreview(reader, held),
    data: opener.data && (() => opener.data!(target)),
    content: content && (() => content.load(reader, labelKey(content.name))),
    hidesGetters: hasOwnRows && !opener.internals,
    mayDescribeItself: false,
  };
}
