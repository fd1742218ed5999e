// Printing the result of the query flags. The records are scanned while the input is still being
// read, and those of an open pipe are written as they come.
import { InputError } from '#core/errors.js';
import { settle } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Source } from '#core/tree/source.js';
import { describeThrown } from '#sources/values/index.js';
import { isRowByRow, type QueryFlags } from '../flags/query-flags.js';
import { stepsOfFlags } from '../flags/steps.js';
import { countBelow } from '../positions.js';
import { Query } from '../query.js';
import type { TextFormat } from '../work/texts.js';
import { isList } from '../lists.js';
import { isSingleRecord, requireList } from '../flags/list.js';
import { RowWriter } from './row-writer.js';
import { warningsAbout } from '../flags/warnings.js';

/** The input and output that the command provides. */
interface CommandOutput {
  readonly source: Source;
  /** `undefined` if a lens writes the output. */
  readonly format: TextFormat['kind'] | undefined;
  readonly rawCells?: boolean;
  /** The node at `--at`. */
  locate(): Promise<Node>;
  /** Waits for the end of the input, and refuses one that is damaged. */
  readWhole(): Promise<void>;
  print(pieces: Iterable<string>): Promise<void>;
  /** Prints a result that is complete. */
  printNode(node: Node): Promise<void>;
  warn(text: string): Promise<unknown>;
}

/** `$.end-date` is a subtraction, where a column of that name was likely meant. */
function hyphenHint(tests: readonly string[]): string {
  const name = /\.([A-Za-z_]\w*(?:-[A-Za-z_]\w*)+)/.exec(tests.join(' '))?.[1];
  return name ? ` (write a name with a hyphen as $["${name}"])` : '';
}

class QueryPrinter {
  readonly #flags: QueryFlags;
  readonly #output: CommandOutput;
  readonly #source: Source;
  #changeCount = 0;
  #onChange = () => {};

  constructor(flags: QueryFlags, output: CommandOutput) {
    this.#flags = flags;
    this.#output = output;
    this.#source = output.source;
    this.#source.onChange?.(() => {
      this.#changeCount++;
      this.#onChange();
    });
  }

  async print(): Promise<void> {
    const { format } = this.#output;
    const hasHeader = format !== 'csv' || this.#flags.columns !== undefined;
    const canStream = format && isRowByRow(this.#flags) && hasHeader;
    const isStream = canStream && this.#source.completeness === 'open';
    const query = isStream ? await this.#stream(format) : await this.#printAtEnd();
    for (const text of (await settle(warningsAbout(query))).result) await this.#output.warn(text);
  }

  get #isComplete(): boolean {
    return (this.#source.completeness ?? 'complete') === 'complete';
  }

  /** Resolves when the source has changed since it had this count of changes. */
  #changedSince(changeCount: number): Promise<void> {
    if (this.#changeCount !== changeCount || this.#isComplete) return Promise.resolve();
    return new Promise((resolve) => (this.#onChange = resolve));
  }

  async #queryOver(list: Node, waitsForInput: boolean): Promise<Query> {
    const steps = (await settle(stepsOfFlags(this.#flags, list))).result;
    const isLoading = () => waitsForInput && !this.#isComplete;
    return Query.over(list, { isLoading }).withAll(steps);
  }

  async #run(query: Query): Promise<void> {
    try {
      await settle(query.run());
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { where = [], having = [] } = this.#flags;
      const flags = [where.length > 0 && '--where', having.length > 0 && '--having'].filter(
        Boolean,
      );
      const hint = hyphenHint([...where, ...having]);
      throw new InputError(`${flags.join(' or ')}: ${describeThrown(error)}${hint}`);
    }
  }

  /** Whether --limit is reached, so that later records cannot change the result. */
  #hasReachedLimit(rowCount: number): boolean {
    return isRowByRow(this.#flags) && rowCount >= Number(this.#flags.limit);
  }

  async #printAtEnd(): Promise<Query> {
    for (;;) {
      const [{ root }, changeCount] = [this.#source, this.#changeCount];
      const node = await this.#locate();
      if (!this.#isComplete && !(node.children?.growing && node.kind === 'array')) {
        // A second value may follow, and make the first a record of a list.
        await this.#changedSince(changeCount);
        continue;
      }
      if (this.#isComplete) await this.#output.readWhole();
      requireList(node, node === root);
      const query = await this.#queryOver(node, true);
      await this.#run(query);
      if (!this.#hasReachedLimit(query.node.children!.count)) await this.#output.readWhole();
      if (this.#source.root !== root) continue;
      await this.#output.printNode(query.node);
      return query;
    }
  }

  /** A missing path may appear once all is read. If the file is damaged, that is the error. */
  async #locate(): Promise<Node> {
    try {
      return await this.#output.locate();
    } catch {
      await this.#output.readWhole();
      return this.#output.locate();
    }
  }

  /** A new record may change a column's type, and so the answer for records that are past. */
  async #runOn(query: Query, writer: RowWriter): Promise<void> {
    const { stage } = query;
    const { epoch } = stage;
    const nextPosition = writer.rowCount > 0 ? stage.members.at(writer.rowCount - 1) + 1 : 0;
    await this.#run(query);
    if (stage.epoch === epoch || nextPosition === 0) return;
    writer.rowCount = countBelow(stage.members, nextPosition);
    await this.#output.warn(
      'a later record changed the type of a column, so the rows written before may be wrong: use --type',
    );
  }

  async #stream(kind: TextFormat['kind']): Promise<Query> {
    const writer = new RowWriter(kind, this.#output.rawCells);
    let current: { root: Node; query: Query } | undefined;
    for (;;) {
      const [{ root }, changeCount, isLast] = [this.#source, this.#changeCount, this.#isComplete];
      // The input ended before anything was written, so it needs no streaming.
      if (isLast && !writer.hasBegun) return this.#printAtEnd();
      if (current?.root !== root) {
        if (current && isList(current.query.input) && writer.rowCount > 0) {
          throw new InputError('the input turned out to be a list of lists: add --format jsonl');
        }
        const node = await this.#locate();
        if (isLast) requireList(node, node === root);
        const isReady = isLast || isListSoFar(node, root);
        current = isReady ? { root, query: await this.#queryOver(node, false) } : undefined;
      }
      if (current) {
        await this.#runOn(current.query, writer);
        await this.#output.print(writer.newRows(current.query.node));
        const hasReachedLimit = this.#hasReachedLimit(writer.rowCount);
        if (isLast && !hasReachedLimit) await this.#output.readWhole();
        if (isLast || hasReachedLimit) break;
      }
      await this.#changedSince(changeCount);
    }
    await this.#output.print([writer.end()]);
    return current.query;
  }
}

/** Whether it is already clear that the node, from a pipe that is still open, is the list. */
function isListSoFar(node: Node, root: Node): boolean {
  if (node.children?.growing) return node.kind === 'array';
  return node === root && isSingleRecord(root);
}

export function printQuery(flags: QueryFlags, output: CommandOutput): Promise<void> {
  return new QueryPrinter(flags, output).print();
}
