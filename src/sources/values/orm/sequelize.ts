import type { Page, Query, Relation } from '../openers/opener.js';
import { inheritedData, isObject, ownData } from '../reflect.js';
import { type Adapter, isInstanceWith, type OrmOpener } from './adapter.js';
import { withSavepoint, type Transaction } from './guards.js';
import {
  addComputedField,
  type Bounds,
  EMPTY_PAGE,
  type Fields,
  keyValues,
  kindOf,
  pagedQuery,
  pageOfOne,
} from './queries.js';

type Logger = (...details: unknown[]) => void;

interface Sequelize {
  /** `_cls` holds the current transaction, in a program that called `useCLS`. */
  constructor: { _cls?: { get(name: 'transaction'): { finished?: string } | undefined } };
  options: { dialect: string; logging?: Logger | boolean };
  query(sql: string, options: object): Promise<unknown>;
}

interface Model {
  name: string;
  associations: Record<string, Association>;
  primaryKeyAttributes: string[];
  rawAttributes: Record<string, { type: { key?: string } }>;
  scoped?: boolean;
  _scope?: Bounds;
  sequelize: Sequelize;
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
  _options: { attributes?: string[] };
  _customGetters: Fields;
  get(name: string): unknown;
}

const recordOpener: OrmOpener<Instance> = {
  when: (value) =>
    isObject(ownData(value, '_previousDataValues')) &&
    typeof inheritedData(value, '_isAttribute') === 'function',
  type: (record) => record.constructor.name,
  children: fieldsOf,
  relations: (record) =>
    Object.entries(record.constructor.associations).map(([name, association]) =>
      relationOf(record, name, association),
    ),
};

export const sequelizeAdapter: Adapter = {
  mayApply: (value) => isInstanceWith(value, 'dataValues'),
  openers: [recordOpener],
};

/** The stored values, and the virtual attributes that `toJSON` would give. */
function fieldsOf(record: Instance): Fields {
  const fields = { ...record.dataValues };
  const { rawAttributes } = record.constructor;
  const selected = record._options.attributes;
  for (const name of Object.keys(record._customGetters)) {
    const isVirtual = (rawAttributes[name]?.type.key ?? 'VIRTUAL') === 'VIRTUAL';
    const isSelected = !selected || selected.includes(name);
    if (isVirtual && isSelected) addComputedField(fields, name, () => record.get(name));
  }
  return fields;
}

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
  return pagedQuery(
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
  if (!keyValues(record.dataValues, [key])) return EMPTY_PAGE;

  const { sequelize } = target;
  let queries = 0;
  const logging: Logger = (...details) => {
    queries += 1;
    const log = sequelize.options.logging;
    // As Sequelize does, spare the console the query's options.
    if (log === console.log) log(details[0]);
    else if (typeof log === 'function') log(...details);
  };
  const current = sequelize.constructor._cls?.get('transaction');
  const transaction = current && !current.finished ? current : null;
  // A scope of the target may ask for a lock.
  const all = { ...options, logging, transaction, lock: false };
  const result = await withSavepoint(transactionOf(sequelize, transaction), () =>
    association.get(record, all),
  );
  return { items: Array.isArray(result) ? result : pageOfOne(result).items, queries };
}

function transactionOf(sequelize: Sequelize, transaction: object | null): Transaction | undefined {
  if (!transaction || sequelize.options.dialect !== 'postgres') return undefined;
  return { identity: transaction, send: (sql) => sequelize.query(sql, { transaction }) };
}
