// A predicate in the tree, where it meets the records of many lists. Each list has its own types.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { cellOfNode } from '../cells.js';
import { operandFields } from '../expression/operations.js';
import { fieldNode, type Field } from '../fields.js';
import { isList } from '../lists.js';
import { stageOf } from '../result-node.js';
import { epochMs } from './dates.js';
import { FieldReaders } from './field-readers.js';
import { TypesInUse } from './types-in-use.js';

type Test = (value: unknown) => unknown;

export class RowPredicate {
  readonly #expression: string;
  readonly #scope: Scope;
  readonly #operands: readonly Field[];
  readonly #plain: Test;
  readonly #byList = new WeakMap<Node, Test>();
  /** Lists whose columns have the same types share one compiled function. */
  readonly #byTypes = new Map<string, { readers: FieldReaders; test: Test; inUse: TypesInUse }>();
  readonly #warnings = new Set<string>();

  constructor(expression: string, scope: Scope) {
    this.#expression = expression;
    this.#scope = scope;
    this.#operands = operandFields(expression);
    this.#plain = new FieldReaders().compile(expression, scope);
  }

  /** What was guessed or could not be read so far. Escaped. */
  get warnings(): string[] {
    const ofComparisons = [...this.#byTypes.values()].flatMap(({ readers, inUse }) => {
      inUse.note(readers.take());
      return inUse.warnings;
    });
    return [...new Set([...this.#warnings, ...ofComparisons])];
  }

  /** The function that tests this child of `parent`. */
  *testFor(record: Node, parent: Node | undefined): Task<Test> {
    if (!parent || this.#operands.length === 0) return this.#plain;
    const known = this.#byList.get(parent);
    if (known) return known;
    if (!this.#operands.some((field) => mayNeedType(record, field))) return this.#plain;
    const test = isList(parent) ? yield* this.#typedTest(parent) : this.#plain;
    this.#byList.set(parent, test);
    return test;
  }

  *#typedTest(list: Node): Task<Test> {
    const stage = stageOf(list);
    const inUse = new TypesInUse(stage, { typed: [], test: this.#expression });
    // Rows that were tested cannot be taken back, so the types must be certain beforehand.
    yield* stage.types.verify(this.#operands);
    yield* inUse.update();
    for (const warning of inUse.warnings) this.#warnings.add(warning);
    const key = JSON.stringify([...inUse.table]);
    if (!this.#byTypes.has(key)) {
      const readers = new FieldReaders(inUse.table);
      this.#byTypes.set(key, {
        readers,
        inUse,
        test: readers.compile(this.#expression, this.#scope),
      });
    }
    return this.#byTypes.get(key)!.test;
  }
}

/** A number is compared alike whatever its column is, unless it stands for a time. */
function mayNeedType(record: Node, field: Field): boolean {
  const node = fieldNode(record, field);
  if (!node) return false;
  const cell = cellOfNode(node);
  if (typeof cell === 'number' || typeof cell === 'bigint') {
    return epochMs(Number(cell)) !== undefined;
  }
  return cell === null || typeof cell === 'string' || cell instanceof Date;
}
