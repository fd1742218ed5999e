// Testing records with a predicate.
import type { Node } from '#core/tree/node.js';
import { compileFunction, type Scope } from '#sources/values/expressions/expression.js';
import { passes, type PredicateStatus } from '../expression/predicate.js';
import { subjectOf, type Field } from '../fields.js';
import { NumberList } from '../positions.js';
import type { Collector, ScannedRecord } from './collector.js';
import { FieldReaders, type Observed, type TypeTable } from '../types/field-readers.js';
import { FieldlessLines, plainLine } from '../log-lines.js';

export interface WhereWork {
  readonly kind: 'where';
  readonly expression: string;
  /** The expression's name for the record, if not `$`. */
  readonly subject?: string;
  readonly fields: readonly Field[];
  readonly mayLoop: boolean;
  /** The types of the columns that it compares. Without them it is plain JavaScript. */
  readonly types?: TypeTable;
  /** Whether every error ends the work, as in `Array.prototype.filter`. */
  readonly isStrict?: boolean;
}

export interface Matches extends PredicateStatus {
  readonly positions: Uint32Array;
  readonly observed?: Observed;
  /** How many lines of a log were not kept, and have none of the fields that the test reads. */
  readonly linesWithoutFields?: number;
}

export class WhereCollector implements Collector<Matches> {
  readonly fields: readonly Field[];
  readonly #predicate: (record: unknown) => unknown;
  readonly #readers: FieldReaders | undefined;
  readonly #isStrict: boolean;
  readonly #positions = new NumberList();
  readonly #status: PredicateStatus = {};
  readonly #fieldlessLines: FieldlessLines;

  constructor(work: WhereWork, scope: Scope) {
    this.fields = work.fields;
    this.#fieldlessLines = new FieldlessLines(work.fields);
    this.#readers = work.types && new FieldReaders(work.types);
    this.#predicate =
      this.#readers?.compile(work.expression, scope) ??
      compileFunction(work.expression, scope, work.subject);
    this.#isStrict = work.isStrict ?? false;
  }

  addScanned(record: ScannedRecord, position: number): void {
    this.#add(record.value(), position, record);
  }

  addNode(record: Node, position: number): void {
    this.#add(subjectOf(record, this.fields), position, record);
  }

  take(): Matches {
    const [positions, observed] = [this.#positions.take(), this.#readers?.take()];
    const linesWithoutFields = this.#fieldlessLines.take();
    const status = { ...this.#status };
    this.#status.failureCount = 0;
    return { ...status, positions, observed, linesWithoutFields };
  }

  #add(value: unknown, position: number, record: Node | ScannedRecord): void {
    if (this.#keeps(value)) this.#positions.push(position);
    else this.#fieldlessLines.addScanned(record, value);
  }

  #keeps(record: unknown): unknown {
    const predicate = this.#predicate;
    return this.#isStrict ? predicate(plainLine(record)) : passes(predicate, record, this.#status);
  }
}
