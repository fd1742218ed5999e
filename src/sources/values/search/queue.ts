/** First in, first out. Taking from the front of a long array would move all the rest each time. */
export class Queue<Item> {
  #items: Item[] = [];
  #start = 0;

  get length(): number {
    return this.#items.length - this.#start;
  }

  push(item: Item): void {
    this.#items.push(item);
  }

  at(position: number): Item | undefined {
    return this.#items[this.#start + position];
  }

  first(count: number): Item[] {
    return this.#items.slice(this.#start, this.#start + count);
  }

  drop(count: number): void {
    this.#start += count;
    if (this.length === 0) [this.#items, this.#start] = [[], 0];
  }
}
