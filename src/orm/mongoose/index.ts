import type { Opener } from '../../values/opener.js';
import { inheritsFrom, ownData } from '../../values/reflect.js';
import { classOf } from '../instances.js';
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
  when: (value) =>
    ownData(classOf(value) ?? value, 'name') === 'ObjectId' && inheritsFrom(value, 'BSONValue'),
  type: () => 'ObjectId',
  preview: (id) => id.toHexString(),
  children: () => ({}),
};

export const mongooseOpeners: Opener[] = [documentOpener, queryOpener, objectIdOpener];
