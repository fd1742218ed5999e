import type { Tab } from './tab.js';

/** Beyond this many tabs, the oldest is closed. */
export const MAX_TABS = 100;

/** The open tabs, one of them active. */
export class TabList {
  readonly #tabs: Tab[] = [];
  #activeIndex = 0;
  readonly #onClose: (tab: Tab) => void;

  constructor(onClose: (tab: Tab) => void) {
    this.#onClose = onClose;
  }

  get all(): readonly Tab[] {
    return this.#tabs;
  }

  get activeIndex(): number {
    return this.#activeIndex;
  }

  get active(): Tab | undefined {
    return this.#tabs[this.#activeIndex];
  }

  /** Adds a tab at the end, without showing it. */
  add(tab: Tab): void {
    this.#tabs.push(tab);
    if (this.#tabs.length > MAX_TABS) this.close(this.#tabs[0]!);
  }

  replace(old: Tab, tab: Tab): void {
    this.#tabs[this.#tabs.indexOf(old)] = tab;
    this.#release(old);
  }

  show(tab: Tab): void {
    this.#activeIndex = Math.max(0, this.#tabs.indexOf(tab));
  }

  /** Moves `steps` tabs to the right, or to the left if negative, wrapping round. */
  cycle(steps: number): void {
    const { length } = this.#tabs;
    this.#activeIndex = (this.#activeIndex + (steps % length) + length) % length;
  }

  close(tab: Tab): void {
    const index = this.#tabs.indexOf(tab);
    if (index < 0) return;
    this.#tabs.splice(index, 1);
    if (index <= this.#activeIndex) this.#activeIndex = Math.max(0, this.#activeIndex - 1);
    this.#release(tab);
  }

  #release(tab: Tab): void {
    this.#onClose(tab);
    const isShared = this.#tabs.some(({ origin }) => origin === tab.origin);
    if (!isShared) tab.origin.close?.();
  }
}
