// Stands in for a heap snapshot until the user has agreed to take it.
import { InputError } from '#core/errors.js';
import type { Pattern } from '#core/search/pattern.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { containerNode, labelKey, listOf, noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import type { Source, SourceChange } from '#core/tree/source.js';
import type { HeapSource } from '#sources/heap/heap-source.js';

const KEY = labelKey('snapshot');

export class AskingSource implements Source {
  readonly #question: Node;
  readonly #take: () => HeapSource;
  #taken: HeapSource | undefined;
  #listener: (change: SourceChange) => void = () => {};

  constructor(risk: string, take: () => HeapSource) {
    this.#take = take;
    // Each clause gets its own row, since one long row would be truncated.
    const reasons = risk.split(': ').map((clause) => noticeNode(ROOT_KEY, clause));
    const answer = { ...noticeNode(KEY, '→ takes it anyway'), activate: () => this.#agree() };
    this.#question = {
      ...containerNode(ROOT_KEY, 'object'),
      children: listOf([...reasons, answer]),
      summary: () => [],
      value: () => risk,
      data: () => noticeNode(ROOT_KEY, `no snapshot was taken, as ${risk}`),
    };
  }

  get root(): Node {
    return this.#taken?.root ?? this.#question;
  }

  get completeness() {
    return this.#taken?.completeness;
  }

  get progress() {
    return this.#taken?.progress;
  }

  get fault() {
    return this.#taken?.fault;
  }

  onChange(listener: (change: SourceChange) => void): void {
    this.#listener = listener;
  }

  async settled(): Promise<void> {
    await this.#taken?.settled();
  }

  search(pattern: Pattern): Task<Node> {
    if (!this.#taken) throw new InputError('There is no heap to search');
    return this.#taken.search(pattern);
  }

  close(): void {
    this.#taken?.close();
  }

  *#agree(): Task<Node> {
    yield;
    this.#taken ??= this.#take();
    this.#taken.onChange((change) => this.#listener(change));
    this.#listener('replaced');
    return noticeNode(KEY, 'taken');
  }
}
