import type { ClassBody } from 'acorn';
import { readInternals } from '../inspector/inspector.js';
import { readPrivateNames, readPrivateNamesOfAll } from '../inspector/private-names.js';
import type { ReadAhead } from '../inspector/read-ahead.js';
import { isSafeToList } from '../inspector/mirror-safety.js';
import { functionSource, ownData, prototypeChain, prototypeOf } from '../reflect.js';
import { parseFunction } from '../expressions/syntax.js';
import { cached } from '#core/cached.js';

interface DeclaredFields {
  readonly instance: readonly string[];
  readonly static: readonly string[];
}

/** Parsing a large class takes long, and most have a `#` only in a comment or a string. */
const MAY_DECLARE_FIELD = /(?:[\s;{}/]|static)#[^\s\d(=;}]\S*?\s*(?:[=;}/]|$)/m;

const NONE: DeclaredFields = { instance: [], static: [] };
const declaredByClass = new WeakMap<object, DeclaredFields>();

function parseFields(source: string): DeclaredFields {
  if (!/^class\b/.test(source) || !MAY_DECLARE_FIELD.test(source)) return NONE;
  const members = (parseFunction(source) as { body?: ClassBody } | undefined)?.body?.body ?? [];
  const names = (isStatic: boolean) =>
    members.flatMap((member) => {
      if (member.type !== 'PropertyDefinition' || member.static !== isStatic) return [];
      return member.key.type === 'PrivateIdentifier' ? `#${member.key.name}` : [];
    });
  return { instance: names(false), static: names(true) };
}

function declaredFields(constructor: unknown): DeclaredFields {
  if (typeof constructor !== 'function') return NONE;
  return cached(declaredByClass, constructor, () => parseFields(functionSource(constructor)));
}

const namesByPrototype = new WeakMap<object, readonly string[]>();

/**
 * The names of the object's `#private` fields, inherited ones first. They are parsed from its
 * classes' source, so objects without any need no inspector call.
 */
export function privateNames(object: object): readonly string[] {
  if (typeof object === 'function') return declaredFields(object).static;
  const prototype = prototypeOf(object);
  if (!prototype) return NONE.instance;
  return cached(namesByPrototype, prototype, () =>
    prototypeChain(object)
      .reverse()
      .flatMap((link) => declaredFields(ownData(link, 'constructor')).instance),
  );
}

const classesByMethod = new WeakMap<object, { readonly declared: DeclaredFields }>();

/** Whether `#name`, as this method of the object's writes it, is a field and not a private getter. */
export function declaresField(object: object, method: object, name: string): boolean {
  const { declared } = cached(classesByMethod, method, () => {
    // A method may have been copied from the class in which it was written.
    const classes = prototypeChain(object).map((link) => ownData(link, 'constructor'));
    const source = functionSource(method);
    const homes = classes.filter(
      (each) => typeof each === 'function' && functionSource(each).includes(source),
    );
    return { declared: homes.length === 1 ? declaredFields(homes[0]) : NONE };
  });
  return declared.instance.includes(name);
}

interface PrivateField {
  readonly name: string;
  readonly value: unknown;
}

function readAlone(object: object, names: readonly string[]): PrivateField[] {
  // A name that two classes declare is ambiguous in an expression; only a full listing has both.
  const isAmbiguous = new Set(names).size < names.length;
  if (isAmbiguous && isSafeToList(object)) {
    const members = readInternals(object)?.privateMembers ?? [];
    return members
      .filter(({ descriptor }) => 'value' in descriptor)
      .map(({ name, descriptor }) => ({ name, value: descriptor.value as unknown }));
  }
  return [...readPrivateNames(object, names)].map(([name, value]) => ({ name, value }));
}

/** The fields of each instance of one class. It stops at the first that must be read alone. */
export function privateFieldsOfAll(objects: readonly object[]): PrivateField[][] {
  const names = privateNames(objects[0]!);
  return readPrivateNamesOfAll(objects, names).map((values) =>
    values.map((value, index) => ({ name: names[index]!, value })),
  );
}

/** The object's `#private` fields. V8 mirrors none of their values. */
export function privateFields(object: object, ahead?: ReadAhead): PrivateField[] {
  const names = privateNames(object);
  if (names.length === 0) return [];
  const one = (each: object) => readAlone(each, names);
  if (!ahead || typeof object === 'function') return one(object);
  return ahead.read(names, object, { one, many: privateFieldsOfAll });
}
