// Records that are plain objects: those of Prisma and Drizzle, and of TypeORM without classes.
import { types } from 'node:util';
import { plural } from '#core/text/numbers.js';
import { prototypeOf } from '../reflect.js';
import type { RelationEntry, RelationGroup } from '../openers/relations.js';
import type { OrmOpener } from './adapter.js';
import { withCausesInEach } from './failures.js';
import type { Match, ModelMatcher } from './model-matcher.js';
import { type Model, rememberedModel } from './models.js';
import type { Fields } from './queries.js';

export type PlainRecordOpener = Required<Pick<OrmOpener<object>, 'when' | 'type' | 'relations'>>;

/** The name of the record's model. A model guessed from fields must be the only exact match. */
export function recordType(record: object, match: () => Match | undefined): string {
  const known = rememberedModel(record);
  if (known) return known.name;
  const { best = [], isExact = false } = match() ?? {};
  return isExact && best.length === 1 ? best[0]!.name : 'Object';
}

function choiceOf(model: Model, record: Fields): RelationGroup {
  const members = model.relations(record);
  const remark = members.map(({ name }) => name).join(', ') || 'no relations';
  return { name: `as ${model.name}`, remark, members };
}

/** The record's relations. If its model was guessed, a row says so or offers a choice. */
export function recordRelations(record: Fields, match: () => Match | undefined): RelationEntry[] {
  const known = rememberedModel(record);
  if (known) return known.relations(record);
  const { best = [], others = [] } = match() ?? {};
  const [model] = best;
  if (!model) return [];

  const choices = (models: readonly Model[]) => models.map((each) => choiceOf(each, record));
  if (best.length > 1) {
    const all = [...best, ...others];
    const remark = `${all.length} fit these fields. Which is it?`;
    return [{ name: 'model', remark, members: [] }, ...choices(all)];
  }
  const alternatives = others.length > 0 ? `; or part of ${plural(others.length, 'other')}` : '';
  const remark = `${model.name}, going by its fields${alternatives}`;
  return [...model.relations(record), { name: 'model', remark, members: choices(others) }];
}

export function plainRecordOpener(matcher: ModelMatcher): PlainRecordOpener {
  function match(value: object): Match | undefined {
    if (!matcher.hasModels || prototypeOf(value) !== Object.prototype) return undefined;
    return matcher.match(value, Object.keys(value));
  }
  return {
    when(value) {
      if (types.isProxy(value)) return false;
      return rememberedModel(value) !== undefined || match(value) !== undefined;
    },
    type: (record) => recordType(record, () => match(record)),
    relations: (record) => withCausesInEach(recordRelations(record as Fields, () => match(record))),
  };
}
