import type { Opener, Page, Query, Relation } from '../values/opener.js';
import { inheritedData, isObject, ownData } from '../values/reflect.js';
import type { Adapter } from './instances.js';
import {
  type Bounds,
  type Fields,
  keyValues,
  kindOf,
  NOTHING,
  paged,
  pageOfOne,
} from './queries.js';

type Logger = (...details: unknown[]) => void;

interface Model {
  name: string;
  associations: Record<string, Association>;
  primaryKeyAttributes: string[];
  rawAttributes: Record<string, { type: { key?: string } }>;
  scoped?: boolean;
  _scope?: Bounds;
  sequelize: { options: { logging?: Logger | boolean } };
}

interface Association {
  associationType: 'HasMany' | 'HasOne' | 'BelongsTo' | 'BelongsToMany';
  isMultiAssociation?: boolean;
  target: Model;
  foreignKey: string;
  sourceKey: string;
  scope?: object;
  through?: { scope?: object };
  get(record: Instance, options: object): Promise<unknown>;
}

interface Instance {
  constructor: Model;
  dataValues: Fields;
}

const recordOpener: Opener<Instance> = {
  when: (value) =>
    isObject(ownData(value, '_previousDataValues')) &&
    typeof inheritedData(value, '_isAttribute') === 'function',
  type: (record) => record.constructor.name,
  children: (record) => record.dataValues,
  relations: (record) =>
    Object.entries(record.constructor.associations).map(([name, association]) =>
      relationOf(record, name, association),
    ),
};

export const sequelizeAdapter: Adapter = {
  mayApply: (instance) => Object.hasOwn(instance, 'dataValues'),
  openers: [recordOpener],
};

function relationOf(record: Instance, name: string, association: Association): Relation {
  const query = queryOf(record, association);
  return {
    ...query,
    name,
    kind: kindOf(query.many, association.associationType === 'BelongsTo'),
    through: association.associationType === 'BelongsToMany',
    scoped: Boolean(association.scope ?? association.through?.scope ?? association.target.scoped),
  };
}

function queryOf(record: Instance, association: Association): Query {
  if (!association.isMultiAssociation) {
    return { many: false, load: () => fetch(record, association, {}) };
  }
  const { target } = association;
  // Sequelize puts the order of the target's scope ahead of this one.
  return paged(
    (range) => fetch(record, association, { ...range, order: fullOrder(target) }),
    target._scope,
  );
}

function fullOrder({ primaryKeyAttributes, rawAttributes }: Model): string[][] {
  if (primaryKeyAttributes.length > 0) return primaryKeyAttributes.map((name) => [name, 'ASC']);
  return Object.entries(rawAttributes)
    .filter(([, { type }]) => type.key !== 'VIRTUAL' && type.key !== 'JSON')
    .map(([name]) => [name, 'ASC']);
}

async function fetch(record: Instance, association: Association, options: object): Promise<Page> {
  const { associationType, foreignKey, sourceKey, target } = association;
  const key = associationType === 'BelongsTo' ? foreignKey : sourceKey;
  if (!keyValues(record.dataValues, [key])) return NOTHING;

  let queries = 0;
  const logging: Logger = (...details) => {
    queries += 1;
    const log = target.sequelize.options.logging;
    // As Sequelize does, spare the console the query's options.
    if (log === console.log) log(details[0]);
    else if (typeof log === 'function') log(...details);
  };
  const result = await association.get(record, { ...options, logging });
  return { items: Array.isArray(result) ? result : pageOfOne(result).items, queries };
}
