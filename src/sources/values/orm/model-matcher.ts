// Guesses the model of a record that the program loaded itself, from its fields.
import { ownData } from '../reflect.js';
import type { Model } from './models.js';

/** The fields that the records of a model have. */
export interface RecordShape {
  readonly model: Model;
  /** What `typeof` gives for each column, where that is certain. */
  readonly columns: ReadonlyMap<string, string | undefined>;
  /** Fields that a whole record may have or lack, such as its relations. */
  readonly optional: ReadonlySet<string>;
}

export interface Match {
  /** The models that fit best. */
  readonly best: readonly Model[];
  /** Whether the record has all the columns of the best models, and no unknown field. */
  readonly isExact: boolean;
  /** The models that fit, but less well. */
  readonly others: readonly Model[];
}

interface Fit {
  readonly shape: RecordShape;
  readonly isExact: boolean;
}

const MAX_FIELDS = 1600;
const MAX_CACHED_FIELD_LISTS = 1000;

/** A record fits if it has only the model's fields, or all its columns and some more. */
function fitOf(shape: RecordShape, names: readonly string[]): Fit | undefined {
  const { columns, optional } = shape;
  const columnCount = names.filter((name) => columns.has(name)).length;
  const hasAllColumns = columnCount === columns.size;
  const hasOnlyKnown = names.every((name) => columns.has(name) || optional.has(name));
  if (columnCount === 0 || !(hasAllColumns || hasOnlyKnown)) return undefined;
  return { shape, isExact: hasAllColumns && hasOnlyKnown };
}

function typesAgree({ columns }: RecordShape, record: object, names: readonly string[]): boolean {
  return names.every((name) => {
    const expected = columns.get(name);
    const value = ownData(record, name) ?? null;
    // A column may be null, or a list of its type.
    return expected === undefined || typeof value === 'object' || typeof value === expected;
  });
}

export class ModelMatcher {
  readonly #shapes: readonly RecordShape[];
  /** A cache: a search asks about every object, and most have the same field names as others. */
  readonly #fitsByFields = new Map<string, Fit[]>();

  constructor(shapes: readonly RecordShape[]) {
    this.#shapes = shapes;
  }

  get hasModels(): boolean {
    return this.#shapes.length > 0;
  }

  /** `record` must not be a proxy. `names` are the fields that the program sees. */
  match(record: object, names: readonly string[]): Match | undefined {
    if (names.length > MAX_FIELDS) return undefined;
    const fits = this.#fitsOf(names).filter(({ shape }) => typesAgree(shape, record, names));
    if (fits.length === 0) return undefined;
    const modelsWhere = (isExact: boolean) =>
      fits.filter((fit) => fit.isExact === isExact).map(({ shape }) => shape.model);
    const [exact, loose] = [modelsWhere(true), modelsWhere(false)];
    if (exact.length === 0) return { best: loose, isExact: false, others: [] };
    return { best: exact, isExact: true, others: loose };
  }

  #fitsOf(names: readonly string[]): Fit[] {
    const key = names.join('\0');
    const known = this.#fitsByFields.get(key);
    if (known) return known;
    const fits = this.#shapes.flatMap((shape) => fitOf(shape, names) ?? []);
    if (this.#fitsByFields.size >= MAX_CACHED_FIELD_LISTS) this.#fitsByFields.clear();
    this.#fitsByFields.set(key, fits);
    return fits;
  }
}
