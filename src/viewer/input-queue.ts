import type { ViewerState } from './state/viewer-state.js';
import type { InputEvent } from '#core/input.js';
import { commandFor } from './dispatch.js';

export type UrgentKey = 'escape' | 'ctrl+c' | 'quit' | 'suspend';

function isCancel(event: InputEvent): boolean {
  return event.type === 'key' && (event.key === 'escape' || event.key === 'ctrl+c');
}

/**
 * Keys typed ahead of the work in progress. Any key waits a moment for the work that the key before
 * it started. A key that acts on the cursor waits for as long as some work is moving the cursor,
 * copying or saving, so that the result does not depend on how fast the keys were typed.
 */
export class InputQueue {
  readonly #state: ViewerState;
  #events: InputEvent[] = [];

  constructor(state: ViewerState) {
    this.#state = state;
  }

  get hasEventDue(): boolean {
    return this.#dueIndex() >= 0;
  }

  add(events: readonly InputEvent[]): void {
    for (const event of events) this.#events.push(event);
  }

  clear(): void {
    this.#events = [];
  }

  /** The next event that is due. Esc and Ctrl+C jump the queue, and drop the keys before them. */
  take(): InputEvent | undefined {
    const index = this.#dueIndex();
    if (index > 0) this.#state.typed.clear();
    return index < 0 ? undefined : this.#events.splice(0, index + 1).at(-1);
  }

  /** Esc and Ctrl+C drop the keys before them. Quit and suspend count only if they are next. */
  takeUrgent(): UrgentKey | undefined {
    const cancel = this.#events.splice(0, this.#events.findIndex(isCancel) + 1).at(-1);
    if (cancel?.type === 'key') return cancel.key === 'escape' ? 'escape' : 'ctrl+c';
    const [next] = this.#events;
    const id = next?.type === 'key' ? commandFor(this.#state, next.key)?.id : undefined;
    if (id === 'suspend') this.#events.shift();
    return id === 'quit' || id === 'suspend' ? id : undefined;
  }

  #dueIndex(): number {
    const { prompt, jobs, tab } = this.#state;
    const [next] = this.#events;
    if (!next) return -1;
    // A command that is chosen by name waits as its key would.
    const runsChoice = prompt?.question.choices && next.type === 'key' && next.key === 'enter';
    if (runsChoice && jobs.isHoldingRowKeysOf(tab)) return this.#events.findIndex(isCancel);
    if (prompt || isCancel(next)) return 0;
    if (jobs.isHoldingKeys) return -1;
    // In a table any key may be about a column.
    const lacksColumns = tab.isTable && tab.list!.result.columns.all.length === 0;
    const needsCursor =
      next.type === 'key' && (lacksColumns || commandFor(this.#state, next.key)?.needsCursor);
    return needsCursor && jobs.isHoldingRowKeysOf(tab) ? this.#events.findIndex(isCancel) : 0;
  }
}
