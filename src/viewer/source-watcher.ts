import type { CommandContext } from './commands/command.js';
import { refilter, takeNewRoot } from './commands/refresh.js';
import { LONG_WORK_MS } from './state/jobs.js';
import type { Tab } from './state/tab.js';
import type { ViewerState } from './state/viewer-state.js';
import type { Source, SourceChange } from '#core/tree/source.js';

/** Tells every tab that reads from a file or a pipe when that has grown or been rewritten. */
export class SourceWatcher {
  readonly #state: ViewerState;
  readonly #contextFor: (tab: Tab) => CommandContext;
  readonly #watched = new WeakSet<Source>();

  constructor(state: ViewerState, contextFor: (tab: Tab) => CommandContext) {
    this.#state = state;
    this.#contextFor = contextFor;
  }

  watch(tab: Tab): void {
    const { origin } = tab;
    if (this.#watched.has(origin)) return;
    this.#watched.add(origin);

    const startedAt = performance.now();
    let isFirstLoad = tab.isLoading();
    origin.onChange?.((change) => {
      if (isFirstLoad && origin.completeness !== 'loading') {
        isFirstLoad = false;
        if (performance.now() - startedAt > LONG_WORK_MS) this.#state.ringBell();
      }
      for (const each of this.#state.tabs) if (each.origin === origin) this.#update(each, change);
      this.#state.host.wake();
    });
  }

  #update(tab: Tab, change: SourceChange): void {
    if (change === 'replaced') takeNewRoot(this.#contextFor(tab));
    else refilter(this.#contextFor(tab));
  }
}
