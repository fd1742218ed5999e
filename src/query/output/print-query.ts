// Printing the result of the query flags. The records are scanned while the input is still being
// read, and those of an open pipe are written as they come.
import { InputError } from '#core/errors.js';
import { settle } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { arrayNode, ROOT_KEY } from '#core/tree/nodes.js';
import { displayPath } from '#core/tree/path.js';
import type { Source } from '#core/tree/source.js';
import { describeThrown } from '#sources/values/index.js';
import { csvRow } from '#core/write/csv.js';
import { shellWord } from '../command-line.js';
import { stepsOfFlags, unknownFields, type QueryFlags } from '../flag-steps.js';
import { isQueryable } from '../lists.js';
import { Query } from '../query.js';
import { shownOf } from '../result-node.js';
import type { TextFormat } from '../work/texts.js';
import { ArrayBrackets, chosenHeader, rowTexts } from './write-records.js';

const JSON_FORMAT = { kind: 'json', indent: 2 } as const;
const MAX_SEARCHED_KEYS = 100;
/** Fewer objects under their names may well be the fields of one record. */
const MIN_NAMED_RECORDS = 10;

/** What the command does for the engine. */
interface Printer {
  readonly source: Source;
  /** How the rows are to be written, unless that is by some other lens. */
  readonly format: TextFormat['kind'] | undefined;
  /** The node at `--at`. */
  locate(): Promise<Node>;
  /** Waits for the end of the input, and refuses one that is damaged. */
  readWhole(): Promise<void>;
  print(pieces: Iterable<string>): Promise<void>;
  /** Prints a result that is complete. */
  printNode(node: Node): Promise<void>;
  warn(text: string): Promise<unknown>;
}

function holdsRecords(node: Node): boolean {
  const { kind, children } = node;
  if (!children?.count) return false;
  if (kind === 'array') return children.at(0).kind === 'object';
  return children.count >= MIN_NAMED_RECORDS && isQueryable(node);
}

/** A list of records among the node's children, which the user may have meant. */
function listInside({ children }: Node): Node | undefined {
  const length = Math.min(children?.count ?? 0, MAX_SEARCHED_KEYS);
  return Array.from({ length }, (_, index) => children!.at(index)).find(holdsRecords);
}

/** `$.end-date` is a subtraction, where a column of that name was likely meant. */
function hyphenHint(where = ''): string {
  const name = /\.([A-Za-z_]\w*(?:-[A-Za-z_]\w*)+)/.exec(where)?.[1];
  return name ? ` (write a name with a hyphen as $["${name}"])` : '';
}

/** JSON Lines with one line are one object, which is then a list of one record. */
function asList(node: Node, mayBeRecord: boolean): Node {
  if (isQueryable(node)) return node;
  const inner = listInside(node);
  if (mayBeRecord && !inner && node.kind === 'object') return arrayNode(ROOT_KEY, [node]);
  const path = inner && displayPath([inner.key]).slice(1);
  const hint = path ? `: try --at ${shellWord(path)}` : '';
  throw new InputError(`the query options need a list of records, not this ${node.type}${hint}`);
}

class QueryPrinting {
  readonly #flags: QueryFlags;
  readonly #printer: Printer;
  readonly #source: Source;
  #changeCount = 0;
  #onChange = () => {};

  constructor(flags: QueryFlags, printer: Printer) {
    this.#flags = flags;
    this.#printer = printer;
    this.#source = printer.source;
    this.#source.onChange?.(() => {
      this.#changeCount++;
      this.#onChange();
    });
  }

  async print(): Promise<void> {
    const { format } = this.#printer;
    const { group, sort, columns } = this.#flags;
    const isRowByRow = group === undefined && sort === undefined;
    const canStream = format && isRowByRow && (format !== 'csv' || columns !== undefined);
    const isStream = canStream && this.#source.completeness === 'open';
    const query = isStream ? await this.#stream(format) : await this.#printAtEnd();
    for (const text of (await settle(unknownFields(query))).result) await this.#printer.warn(text);
  }

  get #isComplete(): boolean {
    return (this.#source.completeness ?? 'complete') === 'complete';
  }

  /** Resolves when the source has changed since it had this count of changes. */
  #changedSince(changeCount: number): Promise<void> {
    if (this.#changeCount !== changeCount || this.#isComplete) return Promise.resolve();
    return new Promise((resolve) => (this.#onChange = resolve));
  }

  async #queryOver(list: Node, waits: boolean): Promise<Query> {
    const steps = (await settle(stepsOfFlags(this.#flags, list))).result;
    const isLoading = () => waits && !this.#isComplete;
    return steps.reduce((query, step) => query.with(step), Query.over(list, { isLoading }));
  }

  async #run(query: Query): Promise<void> {
    try {
      await settle(query.run());
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`--where: ${describeThrown(error)}${hyphenHint(this.#flags.where)}`);
    }
  }

  /** Whether the records that are still to come can make no difference. */
  #isSatisfied(rowCount: number): boolean {
    const { limit, group, sort } = this.#flags;
    return group === undefined && sort === undefined && rowCount >= Number(limit);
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
      if (this.#isComplete) await this.#printer.readWhole();
      const query = await this.#queryOver(asList(node, node === root), true);
      await this.#run(query);
      if (!this.#isSatisfied(query.node.children!.count)) await this.#printer.readWhole();
      if (this.#source.root !== root) continue;
      await this.#printer.printNode(query.node);
      return query;
    }
  }

  /** A path that leads nowhere may yet do so, or may have met damage, which is then the error. */
  async #locate(): Promise<Node> {
    try {
      return await this.#printer.locate();
    } catch {
      await this.#printer.readWhole();
      return this.#printer.locate();
    }
  }

  async #stream(kind: TextFormat['kind']): Promise<Query> {
    const writer = new RowWriter(kind);
    let current: { root: Node; isOneRecord: boolean; query: Query } | undefined;
    for (;;) {
      const [{ root }, changeCount, isLast] = [this.#source, this.#changeCount, this.#isComplete];
      // Nothing has been written, and the list may prove to be no array.
      if (isLast && !current) return this.#printAtEnd();
      if (current?.root !== root) {
        if (current && !current.isOneRecord && writer.rowCount > 0) {
          throw new InputError('the input turned out to be a list of lists: add --format jsonl');
        }
        const node = await this.#locate();
        const list = isLast ? asList(node, node === root) : listSoFar(node, root);
        const query = list && (await this.#queryOver(list, false));
        current = query && { root, isOneRecord: list !== node, query };
      }
      if (current) {
        await this.#run(current.query);
        await this.#printer.print(writer.newRows(current.query.node));
        const isSatisfied = this.#isSatisfied(writer.rowCount);
        if (isLast && !isSatisfied) await this.#printer.readWhole();
        if (isLast || isSatisfied) break;
      }
      await this.#changedSince(changeCount);
    }
    await this.#printer.print([writer.end()]);
    return current.query;
  }
}

/** Writes a list that grows, a few rows at a time. */
class RowWriter {
  rowCount = 0;
  readonly #kind: TextFormat['kind'];
  readonly #brackets = new ArrayBrackets();
  #hasBegun = false;

  constructor(kind: TextFormat['kind']) {
    this.#kind = kind;
  }

  *newRows(list: Node): Iterable<string> {
    const kind = this.#kind;
    const shown = shownOf(list);
    const header = chosenHeader(shown) ?? [];
    const range = { from: this.rowCount, to: list.children!.count };
    if (kind === 'csv' && !this.#hasBegun) yield csvRow(header);
    this.#hasBegun = true;
    if (range.to <= range.from) return;
    this.rowCount = range.to;
    if (kind === 'json') yield* this.#brackets.items(rowTexts(shown, JSON_FORMAT, range));
    else yield* rowTexts(shown, { kind, header }, range);
  }

  end(): string {
    return this.#kind === 'json' ? `${this.#brackets.end(JSON_FORMAT.indent)}\n` : '';
  }
}

/** The list in a pipe that is still open, if it is already clear what that is. */
function listSoFar(node: Node, root: Node): Node | undefined {
  if (node.children?.growing) return node.kind === 'array' ? node : undefined;
  const isRecord =
    node === root && node.kind === 'object' && !isQueryable(node) && !listInside(node);
  return isRecord ? arrayNode(ROOT_KEY, [node]) : undefined;
}

export function printQuery(flags: QueryFlags, printer: Printer): Promise<void> {
  return new QueryPrinting(flags, printer).print();
}
