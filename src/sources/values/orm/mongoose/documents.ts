import { types } from 'node:util';
import { inheritedData, isObject, ownData, prototypeOf } from '../../reflect.js';
import { addComputedField, type Fields } from '../queries.js';
import type { Document, Schema, SchemaType } from './types.js';

export function isDocument(value: unknown): value is Document {
  return (
    isObject(value) &&
    isObject(ownData(value, '_doc')) &&
    inheritedData(value, '$isMongooseDocumentPrototype') === true
  );
}

/** A document's stored fields, its populated virtuals, and the others that its schema outputs. */
export function fieldsOf(document: Document): Fields {
  const fields = {
    ...unwrapFields(document._doc, document.$__schema, ''),
    ...document.$$populatedVirtuals,
  };
  for (const name of outputVirtuals(document.$__schema)) {
    addComputedField(fields, name, () => document.get(name));
  }
  return fields;
}

function outputVirtuals({ virtuals, options }: Schema): string[] {
  const outputs = [options.toJSON, options.toObject];
  if (!outputs.some((output) => output?.virtuals ?? output?.getters)) return [];
  return Object.entries(virtuals)
    .filter(([, virtual]) => virtual.getters.length > 0 && !virtual.options?.foreignField)
    .map(([name]) => name)
    .filter((name) => name !== 'id');
}

function unwrapFields(stored: object, schema: Schema, prefix: string): Fields {
  const entries = Object.keys(stored).map((key) => {
    const path = prefix + key;
    const value = ownData(stored, key);
    const isNested = schema.nested[path] === true && isObject(value) && prototypeOf(value) !== null;
    if (isNested) return [key, unwrapFields(value, schema, `${path}.`)] as const;
    return [key, unwrapArray(value, schema.paths[path])] as const;
  });
  return Object.fromEntries(entries);
}

/** Unwraps the proxy that tracks an array's changes. Only the schema identifies such a proxy. */
function unwrapArray(value: unknown, type: SchemaType | undefined): unknown {
  if (type?.instance !== 'Array' || !types.isProxy(value)) return value;
  const elements = (value as { __array?: unknown[] }).__array;
  const elementType = type.embeddedSchemaType ?? type.caster;
  if (elementType?.instance !== 'Array') return elements ?? value;
  return elements?.map((element) => unwrapArray(element, elementType)) ?? value;
}
