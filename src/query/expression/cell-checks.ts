// Finds code that takes a cell for another type than it has, by looking at the records.
import { clip, quote } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { fieldNode, shortName, type Field } from '../fields.js';

const MAX_EXAMPLE_LENGTH = 30;

export interface CellCheck {
  readonly field: Field;
  /** Whether this cell proves the code right, whatever the other cells are. */
  readonly isClearedBy?: (cell: Node) => boolean;
  /** What goes wrong with this cell, if anything. Escaped. */
  readonly complaintAbout: (cell: Node) => string | undefined;
}

/** A string or a number as a message quotes it. */
export function exampleText(text: string, isString: boolean): string {
  const brief = clip(text, MAX_EXAMPLE_LENGTH);
  return isString ? quote(brief) : brief;
}

export const cellExample = (cell: Node) =>
  exampleText(cell.text(MAX_EXAMPLE_LENGTH + 1), cell.kind === 'string');

export class CellChecker {
  /** The checks that no cell has cleared, each with its first complaint. */
  readonly #complaints: Map<CellCheck, string | undefined>;

  constructor(checks: readonly CellCheck[]) {
    this.#complaints = new Map(checks.map((check) => [check, undefined]));
  }

  /** Whether no further record can change the warnings. */
  get isDone(): boolean {
    return this.#complaints.size === 0;
  }

  /** Escaped. */
  get warnings(): string[] {
    const warnings = [...this.#complaints].flatMap(([{ field }, complaint]) =>
      complaint === undefined ? [] : `${shortName(field)}: ${complaint}`,
    );
    return [...new Set(warnings)];
  }

  check(record: Node): void {
    for (const [check, complaint] of this.#complaints) {
      const cell = fieldNode(record, check.field);
      if (!cell) continue;
      if (check.isClearedBy?.(cell)) this.#complaints.delete(check);
      else this.#complaints.set(check, complaint ?? check.complaintAbout(cell));
    }
  }
}
