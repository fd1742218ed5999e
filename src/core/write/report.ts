// What a writer left out or changed, for the message after a save, a copy or printing.
import { clip, escapeText } from '../text/escape.js';
import type { Key, Node } from '../tree/node.js';
import { plainStep } from '../tree/path.js';
import { glanceAt } from '../tree/nodes.js';

const MAX_NAMES = 3;
const MAX_NAME_LENGTH = 24;

const shortened = (name: string) => escapeText(clip(name, MAX_NAME_LENGTH));

export type JsonFailure = 'was not run' | 'threw';

/** A live instance without fields, whose `toJSON` would have been its data. */
interface Instance extends Node {
  readonly jsonFailure?: JsonFailure;
}

export class WriteReport {
  /** Repeats were written as `[Same as PATH]`. */
  hasReferences = false;
  /** Some values were written as `[Too deep]`. */
  isCutShort = false;
  /** NaN or an infinity was written as JSON's `null`. */
  hasNonFiniteAsNull = false;
  readonly #leftOut = new Set<string>();
  #jsonRemark: string | undefined;

  /** Notes a row that is on the screen and not in the output. */
  leaveOut(key: Key): void {
    if (this.#leftOut.size <= MAX_NAMES) this.#leftOut.add(String(plainStep(key)));
  }

  /** Notes the hidden rows that are not in the node's data, which is all that a writer reads. */
  leaveOutHiddenRows(node: Instance): void {
    const { jsonFailure } = node;
    if (jsonFailure) this.#jsonRemark ??= `${shortened(node.type)}'s toJSON ${jsonFailure}`;
    const hidden = node.data?.() && node.hidden;
    for (let index = 0; hidden && index < hidden.count; index++) {
      const { key, kind } = glanceAt(hidden, index);
      if (kind !== 'undefined') this.leaveOut(key);
    }
  }

  /** Escaped, and empty if all was written as it is. */
  get remarks(): string[] {
    const names = [...this.#leftOut].map(shortened);
    const listed =
      names.slice(0, MAX_NAMES).join(', ') + (names.length > MAX_NAMES ? ' and more' : '');
    return [
      this.hasReferences && 'repeats are written as [Same as PATH]',
      this.isCutShort && 'the deepest values are [Too deep]',
      this.hasNonFiniteAsNull && 'NaN and Infinity are written as null',
      this.#jsonRemark,
      names.length > 0 && `left out ${listed}`,
    ].filter((remark) => typeof remark === 'string');
  }
}
