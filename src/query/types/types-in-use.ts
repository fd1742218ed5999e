// The types by which one stage reads its cells, and what its scans have met.
import { cached } from '#core/cached.js';
import type { Task } from '#core/task.js';
import { clip, escapeText, quote } from '#core/text/escape.js';
import { isFormula } from '../expression/formula.js';
import { operandFields } from '../expression/operations.js';
import { fieldKey, shortName, type Criterion } from '../fields.js';
import type { ColumnTypes } from './column-types.js';
import type { Observation, Observed, TypeTable } from './field-readers.js';
import { definitionOf } from './notations.js';

const MAX_QUOTED_LENGTH = 30;

function readsAlike(a: TypeTable, b: TypeTable): boolean {
  return [...a].every(([key, { notation, isNative }]) => {
    return b.get(key)?.notation === notation && b.get(key)?.isNative === isNative;
  });
}

export class TypesInUse {
  table: TypeTable = new Map();
  readonly #list: { readonly types: ColumnTypes };
  readonly #typed: readonly Criterion[];
  readonly #all: readonly Criterion[];
  readonly #observations = new Map<string, Observation>();

  /** `untyped` is fields and formulas whose own values are taken as they are. */
  constructor(
    list: { readonly types: ColumnTypes },
    typed: readonly Criterion[],
    untyped: readonly Criterion[] = [],
  ) {
    const formulas = [...typed, ...untyped].filter(isFormula);
    this.#list = list;
    this.#typed = [...formulas.flatMap(({ expression }) => operandFields(expression)), ...typed];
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
    for (const [key, { isInDoubt, comparedWith, hasAnswered, failure }] of observed) {
      const known = cached(this.#observations, key, () => ({}));
      known.isInDoubt ||= isInDoubt;
      known.hasAnswered ||= hasAnswered;
      known.comparedWith ??= comparedWith;
      known.failure ??= failure;
    }
  }

  /** Checks the types that the scans have put in doubt against the whole list. */
  *verify(): Task {
    const isInDoubt = (field: Criterion) => this.#observations.get(fieldKey(field))?.isInDoubt;
    const doubted = this.#typed.filter(isInDoubt);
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
    const { comparedWith, hasAnswered, failure } = this.#observations.get(fieldKey(field)) ?? {};
    const remarks = type ? this.#list.types.remarksOn(field) : [];
    if (type && comparedWith !== undefined) {
      const text = quote(clip(comparedWith, MAX_QUOTED_LENGTH));
      const { family } = definitionOf(type.notation);
      const cause = family === 'number' ? 'write a number without quotes' : `it is no ${family}`;
      remarks.push(`compared with ${text} as text: ${cause}`);
    }
    if (failure !== undefined && !hasAnswered) remarks.push(`threw for every record: ${failure}`);
    return remarks;
  }
}
