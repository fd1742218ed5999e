import { type Adapter, isInstanceWith, type OrmOpener } from '../adapter.js';
import { fieldsOf, isDocument } from './documents.js';
import { queryOpener } from './query.js';
import { relationsOf } from './relations.js';
import type { Document } from './types.js';

const documentOpener: OrmOpener<Document> = {
  when: isDocument,
  type: (document) => document.constructor.modelName ?? 'Subdocument',
  children: fieldsOf,
  relations: relationsOf,
};

export const mongooseAdapter: Adapter = {
  mayApply: (value) => isInstanceWith(value, '_doc', 'op'),
  openers: [documentOpener, queryOpener],
};
