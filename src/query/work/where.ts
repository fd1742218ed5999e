// Testing records with a predicate.
import type { Node } from '#core/tree/node.js';
import { compileFunction, type Scope } from '#sources/values/expressions/expression.js';
import { passes, type PredicateStatus } from '../expression/predicate.js';
import { subjectOf, type Field } from '../fields.js';
import { NumberList } from '../positions.js';
import type { Collector, ScannedRecord } from './collector.js';
import { FieldReaders, type Observed, type TypeTable } from '../types/field-readers.js';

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
}

export class WhereCollector implements Collector<Matches> {
  readonly fields: readonly Field[];
  readonly #predicate: (record: unknown) => unknown;
  readonly #readers: FieldReaders | undefined;
  readonly #isStrict: boolean;
  readonly #positions = new NumberList();
  readonly #status: PredicateStatus = {};

  constructor(work: WhereWork, scope: Scope) {
    this.fields = work.fields;
    this.#readers = work.types && new FieldReaders(work.types);
    this.#predicate =
      this.#readers?.compile(work.expression, scope) ??
      compileFunction(work.expression, scope, work.subject);
    this.#isStrict = work.isStrict ?? false;
  }

  addScanned(record: ScannedRecord, position: number): void {
    if (this.#keeps(record.value())) this.#positions.push(position);
  }

  addNode(record: Node, position: number): void {
    if (this.#keeps(subjectOf(record, this.fields))) this.#positions.push(position);
  }

  take(): Matches {
    return { ...this.#status, positions: this.#positions.take(), observed: this.#readers?.take() };
  }

  #keeps(record: unknown): unknown {
    const predicate = this.#predicate;
    return this.#isStrict ? predicate(record) : passes(predicate, record, this.#status);
  }
}
