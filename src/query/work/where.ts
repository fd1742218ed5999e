// Testing records with the user's JavaScript.
import type { Node } from '#core/tree/node.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { compileForRecords } from '../expression/compile.js';
import type { Field } from '../fields.js';
import { subjectOf } from '../named-records.js';
import { NumberList } from '../positions.js';
import type { Collector, ScannedRecord } from './collector.js';

/** How V8 and JavaScriptCore say that a record lacks a part. */
const MISSING_PART =
  /^Cannot (?:read|convert undefined|use 'in')|^(?:undefined|null) is not an obj/;

export interface WhereWork {
  readonly kind: 'where';
  readonly expression: string;
  /** The name that the expression has for the record. */
  readonly subject: string;
  readonly fields: readonly Field[];
  /** Whether it has a call, in which it could stay for ever. */
  readonly mayLoop: boolean;
  /** Whether every error ends the work, as in `Array.prototype.filter`. */
  readonly isStrict?: boolean;
}

export interface Matches {
  readonly positions: Uint32Array;
  /** Whether the test gave an answer, true or false, for any record. */
  readonly hasAnswered?: boolean;
  /** The first error that was more than a missing field. */
  readonly failure?: { readonly name: string; readonly message: string };
}

export class WhereCollector implements Collector<Matches> {
  readonly fields: readonly Field[];
  readonly #test: (record: unknown) => unknown;
  readonly #isStrict: boolean;
  readonly #positions = new NumberList();
  #hasAnswered = false;
  #failure: Matches['failure'];

  constructor(work: WhereWork, scope: Scope) {
    this.fields = work.fields;
    this.#test = compileForRecords(work, scope);
    this.#isStrict = work.isStrict ?? false;
  }

  addScanned(record: ScannedRecord, position: number): void {
    this.#add(record.value(), position);
  }

  addNode(record: Node, position: number): void {
    this.#add(subjectOf(record, this.fields), position);
  }

  take(): Matches {
    const positions = this.#positions.take();
    return { positions, hasAnswered: this.#hasAnswered, failure: this.#failure };
  }

  #add(record: unknown, position: number): void {
    try {
      if (this.#test(record)) this.#positions.push(position);
      this.#hasAnswered = true;
    } catch (thrown) {
      const { name = 'Error', message = String(thrown) } = Object(thrown) as Partial<Error>;
      if (this.#isStrict || name === 'ReferenceError') throw thrown;
      if (!this.#failure && !MISSING_PART.test(message)) this.#failure = { name, message };
    }
  }
}
