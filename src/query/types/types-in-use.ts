// The types by which one stage reads its cells, and what its scans have met.
import { cached } from '#core/cached.js';
import type { Task } from '#core/task.js';
import { escapeText } from '#core/text/escape.js';
import { isFormula } from '../expression/formula.js';
import { convertedFields, operandFields } from '../expression/operations.js';
import { fieldKey, shortName, type Criterion } from '../fields.js';
import type { ColumnTypes } from './column-types.js';
import type { Observation, Observed, TypeTable } from './field-readers.js';
import type { ColumnType } from './decide.js';
import { familyOf } from './notations.js';
import { nounOf, quoteBriefly } from './remarks.js';

const JOINED_REMARK = '+ joined its cells as text: to add them, put each in Number()';

function mismatchRemark({ notation }: ColumnType, other: string | number): string {
  const noun = nounOf(notation);
  if (typeof other === 'number') {
    return `compared with the number ${other}: write a ${noun} in quotes`;
  }
  const isQuotedNumber = familyOf(notation) === 'number' && !Number.isNaN(Number(other));
  const cause = isQuotedNumber
    ? 'as text: write a number without quotes'
    : `although that is not a ${noun}`;
  return `compared with ${quoteBriefly(other)} ${cause}`;
}

interface Fields {
  /** Those whose cells the stage reads by their type. */
  readonly typed: readonly Criterion[];
  /** The filter that it runs. */
  readonly test?: string;
  /** Fields and formulas whose own values it takes as they are. */
  readonly untyped?: readonly Criterion[];
  /** It says itself how many cells of the typed fields it could not read. */
  readonly countsUnread?: boolean;
}

function readsAlike(a: TypeTable, b: TypeTable): boolean {
  return [...a].every(([key, { notation, isNative }]) => {
    return b.get(key)?.notation === notation && b.get(key)?.isNative === isNative;
  });
}

export class TypesInUse {
  table: TypeTable = new Map();
  readonly #list: { readonly types: ColumnTypes };
  readonly #typed: readonly Criterion[];
  /** The keys of the columns whose types affect the result. */
  readonly #converted: ReadonlySet<string>;
  readonly #all: readonly Criterion[];
  readonly #countedByStage: readonly Criterion[];
  readonly #observations = new Map<string, Observation>();

  constructor(
    list: { readonly types: ColumnTypes },
    { typed, test, untyped = [], countsUnread }: Fields,
  ) {
    this.#countedByStage = countsUnread ? typed : [];
    const formulas = [...typed, ...untyped].filter(isFormula);
    const expressions = formulas.map(({ expression }) => expression).concat(test ?? []);
    this.#list = list;
    this.#typed = [...expressions.flatMap(operandFields), ...typed];
    this.#converted = new Set([...expressions.flatMap(convertedFields), ...typed].map(fieldKey));
    this.#all = [...this.#typed, ...untyped];
  }

  /** Says whether the types have changed, so that what was read by the old ones is void. */
  *update(): Task<boolean> {
    const before = this.table;
    this.table = yield* this.#list.types.find(this.#typed);
    if (readsAlike(before, this.table)) return false;
    this.#observations.clear();
    return true;
  }

  note(observed: Observed): void {
    for (const [key, observation] of observed) {
      const { needsFullScan, comparedWith, wasJoined, hasAnswered, failure } = observation;
      const known = cached(this.#observations, key, () => ({}));
      known.needsFullScan ||= needsFullScan;
      known.wasJoined ||= wasJoined;
      known.hasAnswered ||= hasAnswered;
      known.comparedWith ??= comparedWith;
      known.failure ??= failure;
    }
  }

  /** Checks the types that the scans have put in doubt against the whole list. */
  *verify(): Task {
    const needsFullScan = (field: Criterion) =>
      this.#observations.get(fieldKey(field))?.needsFullScan;
    const doubted = this.#typed.filter(needsFullScan);
    // A formula's results may change with the types of the plain fields.
    yield* this.#list.types.verify(doubted.filter((field) => !isFormula(field)));
    yield* this.#list.types.verify(doubted.filter(isFormula));
  }

  *isOutdated(): Task<boolean> {
    return !readsAlike(this.table, yield* this.#list.types.find(this.#typed));
  }

  /** Escaped. */
  get warnings(): string[] {
    return this.#all.flatMap((field) =>
      this.#remarksOn(field).map((remark) => `${shortName(field)}: ${escapeText(remark)}`),
    );
  }

  #remarksOn(field: Criterion): string[] {
    const type = this.table.get(fieldKey(field));
    const { comparedWith, wasJoined, hasAnswered, failure } =
      this.#observations.get(fieldKey(field)) ?? {};
    const countsUnread = !this.#countedByStage.includes(field);
    const isConverted = type && this.#converted.has(fieldKey(field));
    const remarks = isConverted ? this.#list.types.remarksOn(field, { countsUnread }) : [];
    if (type && comparedWith !== undefined) remarks.push(mismatchRemark(type, comparedWith));
    if (wasJoined) remarks.push(JOINED_REMARK);
    if (failure !== undefined && !hasAnswered) remarks.push(`threw for every record: ${failure}`);
    return remarks;
  }
}
