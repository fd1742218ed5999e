import type { CommandContext } from './commands/command.js';
import { rereadTab } from './commands/refresh.js';
import type { Tab } from './state/tab.js';
import { refresh } from '#core/tree/refresh.js';

const POLL_MS = 250;
/** A costly value is read less often, so that the program keeps most of the time. */
const REST_FACTOR = 10;

/** A file reports its own changes, so it is not polled here. */
function isFollowingValues(tab: Tab): boolean {
  return tab.isFollowing && !tab.origin.follow;
}

/** Rereads live values on a timer: all of a tab that is followed, else the promises on screen. */
export class Poller {
  #dueAt = 0;

  /** Milliseconds until the next poll, if there is anything to poll. */
  delay({ tab, host }: Pick<CommandContext, 'tab' | 'host'>): number | undefined {
    if (!host.hasEventLoop) return undefined;
    const isNeeded =
      isFollowingValues(tab) || tab.viewport.lines.some(({ row }) => row.node.pending);
    return isNeeded ? Math.max(0, this.#dueAt - performance.now()) : undefined;
  }

  pollIfDue(context: CommandContext): void {
    if (this.delay(context) !== 0) return;
    const { tab } = context;
    const startedAt = performance.now();
    if (isFollowingValues(tab)) rereadTab(context);
    else for (const row of tab.shownRows) if (row.node.pending) refresh(row);
    const now = performance.now();
    this.#dueAt = now + Math.max(POLL_MS, REST_FACTOR * (now - startedAt));
  }
}
