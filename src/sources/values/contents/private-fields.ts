import type { ClassBody } from 'acorn';
import { readInternals, readPrivateNames } from '../inspector/inspector.js';
import { isSafeToList } from '../inspector/mirror-safety.js';
import { functionSource, ownData, prototypeChain } from '../reflect.js';
import { parseFunction } from '../expressions/syntax.js';
import { cached } from '#core/cached.js';

interface DeclaredFields {
  readonly instance: readonly string[];
  readonly static: readonly string[];
}

const NONE: DeclaredFields = { instance: [], static: [] };
const declaredByClass = new WeakMap<object, DeclaredFields>();

function parseFields(source: string): DeclaredFields {
  if (!/^class\b/.test(source) || !source.includes('#')) return NONE;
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

interface PrivateField {
  readonly name: string;
  readonly value: unknown;
}

/**
 * The object's `#private` fields, inherited ones first. Their names are parsed from its classes'
 * source, so objects without any need no inspector call, and V8 mirrors none of the values.
 */
export function privateFields(object: object): PrivateField[] {
  const names =
    typeof object === 'function'
      ? declaredFields(object).static
      : prototypeChain(object)
          .reverse()
          .flatMap((prototype) => declaredFields(ownData(prototype, 'constructor')).instance);
  if (names.length === 0) return [];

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
