// A record of a client with a `result` extension: a proxy that adds the computed fields.
import { inspect, types } from 'node:util';
import { unwrapProxies } from '../../inspector/proxies.js';
import { functionSource, isObject, ownData, prototypeOf } from '../../reflect.js';
import type { OrmOpener } from '../adapter.js';
import type { ModelMatcher } from '../model-matcher.js';
import { recordRelations, recordType } from '../plain-records.js';
import { addComputedField, type Fields } from '../queries.js';

/** The custom inspection that Prisma gives each of its proxies, however it was minified. */
const PRISMA_INSPECT = /\{\s*\.\.\.this\s*\};\s*(return\s+)?delete\s/;

const computedFields = new WeakMap<object, Fields>();

function isExtendedRecord(value: object): boolean {
  const target = types.isProxy(value) ? unwrapProxies(value) : undefined;
  // A model's delegate is such a proxy too, of an empty object.
  if (!target || prototypeOf(target) !== Object.prototype) return false;
  if (Object.keys(target).length === 0) return false;
  const method = ownData(target, inspect.custom);
  return typeof method === 'function' && PRISMA_INSPECT.test(functionSource(method));
}

/** Lists the proxy's keys, which leave out columns selected only for a computed field. */
function fieldsOf(record: Fields): Fields {
  const stored = unwrapProxies(record) ?? {};
  const computed = computedFields.get(record) ?? {};
  const fields: Fields = {};
  for (const name of Object.keys(record)) {
    if (Object.hasOwn(stored, name)) fields[name] = ownData(stored, name);
    else if (Object.hasOwn(computed, name)) fields[name] = computed[name];
    else addComputedField(fields, name, () => record[name]);
  }
  return fields;
}

/** Computes the fields of records that scry loaded. The user has asked to run this query. */
export function withComputedFields<Loaded>(loaded: Loaded): Loaded {
  if (!isObject(loaded)) return loaded;
  const holdsRecords = Array.isArray(loaded) || prototypeOf(loaded) === Object.prototype;
  if (!holdsRecords && !isExtendedRecord(loaded)) return loaded;
  const stored = unwrapProxies(loaded) ?? {};
  for (const name of Object.keys(loaded)) {
    if (Object.hasOwn(stored, name)) withComputedFields(ownData(stored, name));
    else tryComputing(loaded as Fields, name);
  }
  return loaded;
}

function tryComputing(record: Fields, name: string): void {
  try {
    computedFields.set(record, { ...computedFields.get(record), [name]: record[name] });
  } catch {
    // The field's row shows the error.
  }
}

export function extendedRecordOpener(matcher: ModelMatcher): OrmOpener<Fields> {
  const match = (record: Fields) => matcher.match(unwrapProxies(record) ?? {}, Object.keys(record));
  return {
    when: isExtendedRecord,
    type: (record) => recordType(record, () => match(record)),
    children: fieldsOf,
    relations: (record) => recordRelations(record, () => match(record)),
  };
}
