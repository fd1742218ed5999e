import { InputError } from '#core/errors.js';
import type { Page, PageRequest, Relation } from '../../openers/opener.js';
import type { OrmRelation } from '../../openers/relations.js';
import { type Fields, kindOf, missingColumn, EMPTY_PAGE } from '../queries.js';
import { isDocument } from './documents.js';
import { queryOf, riskIn } from './query.js';
import type {
  Document,
  Model,
  MongooseQuery,
  PerDocument,
  ReferenceOptions,
  VirtualOptions,
} from './types.js';

/** The paths that hold references, and the virtuals that can be populated. */
export function relationsOf(document: Document): OrmRelation[] {
  const { paths, virtuals } = document.$__schema;
  const relations: Relation[] = [];
  for (const [name, type] of Object.entries(paths)) {
    const many = type.instance === 'Array';
    const element = many ? (type.embeddedSchemaType ?? type.caster) : undefined;
    const options = [type.options, element?.options].find(isReference);
    // `$*` stands for the values of a Map, which no one path reaches.
    if (!options || name.includes('$*')) continue;
    const load = (request: PageRequest) => loadReferenced(document, name, options, request);
    relations.push({ name, many, kind: kindOf(many, true), load });
  }
  for (const [name, { options }] of Object.entries(virtuals)) {
    if (options && isReference(options)) relations.push(virtualRelation(document, name, options));
  }
  const risk = () => riskIn(document.ownerDocument().$session());
  return relations.map((relation) => ({ ...relation, risk }));
}

function isReference(options: ReferenceOptions | undefined): boolean {
  return Boolean(options?.ref ?? options?.refPath);
}

function resolve<Value>(option: PerDocument<Value>, document: Document): Value {
  // A model is a function too.
  if (typeof option !== 'function' || 'modelName' in option) return option as Value;
  return (option as (this: Document, document: Document) => Value).call(document, document);
}

/** The values stored under a path: ids, also where it has been populated. */
function storedValues(document: Document, path: string): unknown[] {
  const stored = document.populated(path) ?? document.get(path, null, { getters: false });
  if (stored === undefined && !document.isSelected(path)) throw missingColumn(path);
  return [stored ?? []].flat().map((value: unknown) => (isDocument(value) ? value._id : value));
}

/** The query for the documents that hold one of the given values in each of the given fields. */
function find(
  document: Document,
  options: ReferenceOptions,
  allowed: Map<string, unknown[]>,
): MongooseQuery {
  const owner = document.ownerDocument();
  const target = options.refPath
    ? storedValues(document, resolve(options.refPath, document))[0]
    : resolve(options.ref, document);
  if (!target) throw new InputError('The document does not say which model this refers to');
  const model = typeof target === 'string' ? owner.constructor.db.model(target) : (target as Model);
  const filter: Fields = {};
  // With `sanitizeFilter` on, Mongoose treats an untrusted `$in` as an injection.
  for (const [field, values] of allowed) filter[field] = model.base.trusted({ $in: values });
  return model.find(filter).setOptions({ session: owner.$session() });
}

/** Keeps the stored order. A reference to a document that is gone gives `null` in its place. */
async function loadReferenced(
  document: Document,
  path: string,
  options: ReferenceOptions,
  { offset, limit }: PageRequest,
): Promise<Page> {
  const ids = storedValues(document, path).slice(offset, offset + limit);
  if (ids.length === 0) return EMPTY_PAGE;
  const found = (await find(document, options, new Map([['_id', ids]])).exec()) as Document[];
  const byId = new Map(found.map((each) => [String(each._id), each]));
  return { items: ids.map((id) => byId.get(String(id)) ?? null) };
}

function virtualRelation(document: Document, name: string, options: VirtualOptions): Relation {
  return {
    name,
    many: !options.justOne && !options.count,
    kind: kindOf(!options.justOne, false),
    scoped: options.match !== undefined,
    load: async (request) => queryOf(virtualQuery(document, options)).load(request),
  };
}

function virtualQuery(document: Document, options: VirtualOptions): MongooseQuery {
  const localFields = [resolve(options.localField, document)].flat();
  const foreignFields = [resolve(options.foreignField, document)].flat();
  const allowed = new Map(
    localFields.map((local, index) => [
      foreignFields[index] ?? local,
      storedValues(document, local),
    ]),
  );
  const query = find(document, options, allowed);
  if (options.match) query.and([resolve(options.match, document)]);
  if (options.count) return query.countDocuments();
  const limit = options.perDocumentLimit ?? options.limit;
  query.setOptions({ ...(limit ? { limit } : {}), ...options.options });
  return options.justOne ? query.findOne() : query;
}
