const MAX_COUNT_DIGITS = 15;

/** What has been typed toward a command: a count, and the first keys of a sequence. */
export class TypedKeys {
  #digits = '';
  #prefix = '';

  get digits(): string {
    return this.#digits;
  }

  get prefix(): string {
    return this.#prefix;
  }

  get count(): number | undefined {
    return this.#digits === '' ? undefined : Number(this.#digits);
  }

  /** The sequence that this key would make. */
  followedBy(key: string): string {
    return this.#prefix === '' ? key : `${this.#prefix} ${key}`;
  }

  addDigit(digit: string): void {
    this.#digits = (this.#digits + digit).slice(0, MAX_COUNT_DIGITS);
  }

  addKey(key: string): void {
    this.#prefix = this.followedBy(key);
  }

  clear(): void {
    this.#digits = this.#prefix = '';
  }
}
