// The one type of each column of a list. A sample of the unfiltered list gives a guess. When a scan
// meets a cell that puts the guess in doubt, every cell of the column is read, and that decides.
import { cached } from '#core/cached.js';
import type { Task } from '#core/task.js';
import type { Children } from '#core/tree/node.js';
import { isFormula } from '../expression/formula.js';
import { operandFields } from '../expression/operations.js';
import { fieldKey, fieldName, type Criterion } from '../fields.js';
import { startAndSpread } from '../positions.js';
import { asNodes, type Records } from '../scan/pieces.js';
import { scan } from '../scan/scan.js';
import { decideType, type ColumnType } from './decide.js';
import { addEvidence, emptyEvidence, type Evidence } from './evidence.js';
import type { TypeTable } from './field-readers.js';
import type { Notation } from './notations.js';
import { ambiguityRemarks, assumptionRemarks, unreadRemarks } from './remarks.js';

/** The sample is this many records from the start, and as many from all over the list. */
const SAMPLE_RECORDS = 100;

/** What is known of one column. */
interface ColumnEvidence {
  readonly evidence: Evidence;
  /** Whether the evidence is of every record, and not of a sample. */
  readonly isWhole: boolean;
  /** How long the list was when the evidence was last added to. */
  recordCount: number;
}

/** A column whose type is known already, or is that of a column in another list. */
export type Inherited = ColumnType | { readonly types: ColumnTypes; readonly field: Criterion };

interface Options {
  readonly chosen?: ReadonlyMap<string, Notation>;
  readonly inherit?: (field: Criterion) => Inherited | undefined;
}

/** All queries, tables and lenses over one list share what they find. */
const findingsByList = new WeakMap<Children, Map<string, ColumnEvidence>>();

const operandsOf = (field: Criterion) => (isFormula(field) ? operandFields(field.expression) : []);

export class ColumnTypes {
  readonly #records: Records;
  readonly #options: Options;
  readonly #findings: Map<string, ColumnEvidence>;

  constructor(records: Records, options: Options = {}) {
    this.#records = records;
    this.#options = options;
    this.#findings = cached(findingsByList, records.list.children!, () => new Map());
  }

  /** The same types, but for one that the user has chosen. */
  withChoice(field: Criterion, notation: Notation): ColumnTypes {
    const chosen = new Map(this.#options.chosen).set(fieldKey(field), notation);
    return new ColumnTypes(this.#records, { ...this.#options, chosen });
  }

  /** As far as it has been found. */
  typeOf(field: Criterion): ColumnType | undefined {
    const inherited = this.#options.inherit?.(field);
    if (inherited) {
      return 'types' in inherited ? inherited.types.typeOf(inherited.field) : inherited;
    }
    const finding = this.#findings.get(this.#findingKey(field));
    if (!finding) return undefined;
    const guess = decideType(finding.evidence, fieldName(field), finding.isWhole);
    const notation = this.#options.chosen?.get(fieldKey(field));
    if (!notation) return guess;
    return {
      ...guess,
      notation,
      recheckOn: finding.isWhole ? 'nothing' : 'unread',
      isChosen: true,
    };
  }

  /** The types of these columns, and of those that their formulas read. */
  *find(fields: readonly Criterion[]): Task<TypeTable> {
    const operands = fields.flatMap(operandsOf);
    if (operands.length > 0) yield* this.find(operands);
    const own = yield* this.#withoutInherited(fields, (types, field) => types.find([field]));
    const isDue = (field: Criterion) => this.#needsSample(field);
    if (own.some(isDue)) yield* this.#sample(own.filter(isDue));
    yield* this.#scanNewRecords(own);
    return this.#tableOf([...operands, ...fields]);
  }

  /** Reads every cell of these columns. */
  *verify(fields: readonly Criterion[]): Task {
    const own = yield* this.#withoutInherited(fields, (types, field) => types.verify([field]));
    for (const key of own.map((field) => this.#findingKey(field))) {
      if (this.#findings.get(key)?.isWhole) continue;
      this.#findings.set(key, { evidence: emptyEvidence(), isWhole: true, recordCount: 0 });
    }
    yield* this.#scanNewRecords(own, { waits: true });
  }

  /** What the user must know of the column's type: unread cells, an ambiguity, an assumption. */
  remarksOn(field: Criterion, { countsUnread = true } = {}): string[] {
    const inherited = this.#options.inherit?.(field);
    if (inherited) {
      return 'types' in inherited
        ? inherited.types.remarksOn(inherited.field, { countsUnread })
        : [];
    }
    const finding = this.#findings.get(this.#findingKey(field));
    if (!finding) return [];
    const [type, { evidence, isWhole }] = [this.typeOf(field)!, finding];
    return [
      ...(isWhole && countsUnread ? unreadRemarks(type, evidence) : []),
      ...(isWhole ? ambiguityRemarks(type, evidence) : []),
      ...assumptionRemarks(type, evidence),
    ];
  }

  /** A formula's results depend on the types of the columns that it reads. */
  #findingKey(field: Criterion): string {
    const notations = operandsOf(field).map((operand) => this.typeOf(operand)?.notation);
    return [fieldKey(field), ...notations].join(' ');
  }

  #tableOf(fields: readonly Criterion[]): TypeTable {
    return new Map(fields.map((field) => [fieldKey(field), this.typeOf(field)!]));
  }

  /** Hands the inherited columns to their own lists, and gives the rest. */
  *#withoutInherited(
    fields: readonly Criterion[],
    handOver: (types: ColumnTypes, field: Criterion) => Task<unknown>,
  ): Task<Criterion[]> {
    const own = new Map<string, Criterion>();
    for (const field of fields) {
      const inherited = this.#options.inherit?.(field);
      if (!inherited) own.set(fieldKey(field), field);
      else if ('types' in inherited) yield* handOver(inherited.types, inherited.field);
    }
    return [...own.values()];
  }

  /** No cell makes a text column be checked, so it is sampled again when its list has doubled. */
  #needsSample(field: Criterion): boolean {
    const finding = this.#findings.get(this.#findingKey(field));
    if (!finding) return true;
    const hasDoubled = this.#records.members.count >= 2 * finding.recordCount;
    return !finding.isWhole && hasDoubled && this.typeOf(field)!.notation === 'text';
  }

  *#sample(fields: readonly Criterion[]): Task {
    const records = this.#records;
    while (records.members.count < 2 * SAMPLE_RECORDS && records.awaitMore) {
      if (!(yield* records.awaitMore())) break;
    }
    const recordCount = records.members.count;
    const positions = startAndSpread(recordCount, SAMPLE_RECORDS);
    const isWhole = positions.length === recordCount;
    const findings = fields.map(() => ({ evidence: emptyEvidence(), isWhole, recordCount }));
    yield* this.#gather(asNodes(records.list.children!, positions), 0, fields, (parts) => {
      parts.forEach((part, index) => addEvidence(findings[index]!.evidence, part));
    });
    fields.forEach((field, index) => this.#findings.set(this.#findingKey(field), findings[index]!));
  }

  /** Adds the records that are new to the columns whose every cell is counted. */
  *#scanNewRecords(fields: readonly Criterion[], { waits = false } = {}): Task {
    const { list, members } = this.#records;
    const findingOf = (field: Criterion) => this.#findings.get(this.#findingKey(field))!;
    const whole = fields.filter((field) => findingOf(field).isWhole);
    for (const from of new Set(whole.map((field) => findingOf(field).recordCount))) {
      const behind = whole.filter((field) => findingOf(field).recordCount === from);
      const findings = behind.map(findingOf);
      if (behind.length === 0 || (from >= members.count && !waits)) continue;
      let readCount = from;
      yield* this.#gather(
        waits ? this.#records : { list, members },
        from,
        behind,
        (parts, done) => {
          for (const [index, finding] of findings.entries()) {
            // Another job over the same list may have read this part meanwhile.
            if (finding.recordCount !== readCount) continue;
            addEvidence(finding.evidence, parts[index]!);
            finding.recordCount = done;
          }
          readCount = done;
        },
      );
    }
  }

  #gather(
    records: Records,
    from: number,
    fields: readonly Criterion[],
    accept: (parts: Evidence[], doneCount: number) => void,
  ): Task {
    const types = this.#tableOf(fields.flatMap(operandsOf));
    const job = { label: 'Checking types', work: { kind: 'evidence', fields, types } } as const;
    return scan(records, from, job, (parts, doneCount) => {
      accept(parts, doneCount);
      return false;
    });
  }
}
