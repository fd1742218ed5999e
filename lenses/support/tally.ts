import { briefSpans, isScalar, plainText, type Node } from '../../src/lens/kit.js';
import { isNumeric } from './records.js';

const LONGEST_COMPARED = 1000;

/** A number with its text, which for a file is exact where the number is not. */
interface Extreme {
  readonly number: number;
  readonly text: string;
}

/** Integers beyond 2^53 can differ although their nearest numbers do not. */
function isBelow(a: Extreme, b: Extreme): boolean {
  if (a.number !== b.number || Number.isSafeInteger(a.number)) return a.number < b.number;
  return /^-?\d+$/.test(a.text) && /^-?\d+$/.test(b.text) && BigInt(a.text) < BigInt(b.text);
}

function typeOf(node: Node): string {
  if (node.kind === 'hole') return 'empty';
  return node.kind === 'notice' || node.kind === 'fault' ? 'unread' : node.kind;
}

/** What was seen in a list, or in one field of its records. */
export class Tally {
  count = 0;
  readonly types = new Map<string, number>();
  /** The finite numbers. */
  readonly numbers: number[] = [];
  nonFinite = 0;
  blanks = 0;
  min: Extreme | undefined;
  max: Extreme | undefined;
  /** Whether some string is not a number, so that those which look like one are not either. */
  hasWords = false;
  readonly #values = new Map<string, { node: Node; count: number }>();

  add(node: Node): void {
    const weight = node.kind === 'hole' ? (node.size ?? 1) : 1;
    const type = typeOf(node);
    this.count += weight;
    this.types.set(type, (this.types.get(type) ?? 0) + weight);
    if (!isScalar(node) || type !== node.kind) return;

    const text = node.text(LONGEST_COMPARED).slice(0, LONGEST_COMPARED);
    const name = `${type} ${text}`;
    const known = this.#values.get(name);
    if (known) known.count++;
    else this.#values.set(name, { node, count: 1 });

    if (isNumeric(node)) this.#addNumber({ number: Number(node.value()), text });
    else if (type === 'string' && text === '') this.blanks++;
    else if (type === 'string') this.hasWords = true;
  }

  #addNumber(value: Extreme): void {
    if (!Number.isFinite(value.number)) {
      this.nonFinite++;
      return;
    }
    this.numbers.push(value.number);
    if (!this.min || isBelow(value, this.min)) this.min = value;
    if (!this.max || isBelow(this.max, value)) this.max = value;
  }

  get distinct(): number {
    return this.#values.size;
  }

  /** The values seen most often, as escaped text. None if no value was seen twice. */
  commonest(most: number): { text: string; count: number }[] {
    const values = [...this.#values.values()];
    const repeated = values.filter(({ count }) => count > 1);
    return (repeated.length > 0 && values.length <= most ? values : repeated)
      .sort((a, b) => b.count - a.count)
      .slice(0, most)
      .map(({ node, count }) => ({ text: plainText(briefSpans(node, 30)), count }));
  }
}
