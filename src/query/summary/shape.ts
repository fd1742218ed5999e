// The one type that describes many values, as plain data.
import { cached } from '#core/cached.js';

/** An object with more keys than this is taken for a dictionary, whose keys are not kept. */
const MAX_FIELDS = 1000;
export const MAX_SHAPE_DEPTH = 20;

/** The union of all values that were seen in one place. */
export interface Shape {
  /** How many values. For a field, fewer than its record's count means that it is optional. */
  count: number;
  /** Types that need no more than a name. */
  readonly names: Set<string>;
  /** Type arguments by generic type: `Array`, `Set` or `Map`. */
  readonly generics: Map<string, Shape[]>;
  record?: RecordShape;
}

export interface RecordShape {
  count: number;
  readonly classes: Set<string>;
  readonly fields: Map<string, Shape>;
  /** The values of the keys for which `fields` had no room. */
  rest?: Shape;
}

export function emptyShape(): Shape {
  return { count: 0, names: new Set(), generics: new Map(), record: undefined };
}

export function argumentsOf(shape: Shape, generic: string): Shape[] {
  const create = () => (generic === 'Map' ? [emptyShape(), emptyShape()] : [emptyShape()]);
  return cached(shape.generics, generic, create);
}

export function recordOf(shape: Shape): RecordShape {
  return (shape.record ??= { count: 0, classes: new Set(), fields: new Map() });
}

export function fieldOf(record: RecordShape, name: string): Shape {
  const known = record.fields.get(name);
  if (known) return known;
  if (record.fields.size >= MAX_FIELDS) return (record.rest ??= emptyShape());
  const created = emptyShape();
  record.fields.set(name, created);
  return created;
}

export function mergeInto(target: Shape, source: Shape): Shape {
  target.count += source.count;
  for (const name of source.names) target.names.add(name);
  for (const [generic, shapes] of source.generics) {
    argumentsOf(target, generic).forEach((shape, index) => mergeInto(shape, shapes[index]!));
  }
  if (!source.record) return target;
  const { count, classes, fields, rest } = source.record;
  const record = recordOf(target);
  record.count += count;
  for (const name of classes) record.classes.add(name);
  for (const [name, field] of fields) mergeInto(fieldOf(record, name), field);
  if (rest) mergeInto((record.rest ??= emptyShape()), rest);
  return target;
}

/** Notes a container that is not looked into. `generic` is absent for a record. */
export function addUnopened(shape: Shape, generic: string | undefined): void {
  if (generic) argumentsOf(shape, generic);
  else if (!shape.record) shape.names.add('object');
}
