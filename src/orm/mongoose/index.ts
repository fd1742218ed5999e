import type { Opener } from '../../values/opener.js';
import { className, inheritsFrom } from '../../values/reflect.js';
import type { Adapter } from '../instances.js';
import { fieldsOf, isDocument } from './documents.js';
import { queryOpener } from './query.js';
import { relationsOf } from './relations.js';
import type { Document } from './types.js';

const documentOpener: Opener<Document> = {
  when: isDocument,
  type: (document) => document.constructor.modelName ?? 'Subdocument',
  children: fieldsOf,
  relations: relationsOf,
};

/** Every document has an id, which would otherwise read as its bytes. */
const objectIdOpener: Opener<{ toHexString(): string }> = {
  when: (value) => className(value) === 'ObjectId' && inheritsFrom(value, 'BSONValue'),
  type: () => 'ObjectId',
  preview: (id) => id.toHexString(),
  children: () => ({}),
};

export const mongooseAdapter: Adapter = {
  mayApply: (instance, prototype) =>
    Object.hasOwn(instance, '_doc') ||
    Object.hasOwn(instance, 'op') ||
    Object.hasOwn(prototype, 'toHexString'),
  openers: [documentOpener, queryOpener, objectIdOpener],
};
