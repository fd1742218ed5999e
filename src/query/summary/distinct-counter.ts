// HyperLogLog: about how many different values there were, in 16 KB, to within 1% as a rule.

const INDEX_BITS = 14;
const REGISTER_COUNT = 2 ** INDEX_BITS;
const BIAS = 0.7213 / (1 + 1.079 / REGISTER_COUNT);

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Spreads each bit over all the others. */
function mixed(given: number): number {
  let hash = Math.imul(given ^ (given >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function hashText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at += 2) {
    const next = at + 1 < text.length ? text.charCodeAt(at + 1) : 0;
    hash = Math.imul(hash ^ text.charCodeAt(at) ^ (next << 16), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mixed(hash);
}

export function hashOf(value: unknown): number {
  if (typeof value === 'string') return hashText(value);
  if (typeof value !== 'number') return hashText(String(value));
  // Adding 0 turns -0 into 0.
  double[0] = value + 0;
  return mixed(halves[0]! ^ mixed(halves[1]!));
}

export const emptyRegisters = () => new Uint8Array(REGISTER_COUNT);

export function register(registers: Uint8Array, hash: number): void {
  const index = hash & (REGISTER_COUNT - 1);
  const rank = Math.clz32(hash | (REGISTER_COUNT - 1)) + 1;
  if (rank > registers[index]!) registers[index] = rank;
}

export function mergeRegisters(target: Uint8Array, source: Uint8Array): void {
  source.forEach((rank, index) => (target[index] = Math.max(rank, target[index]!)));
}

export function estimateDistinct(registers: Uint8Array): number {
  const harmonicSum = registers.reduce((sum, rank) => sum + 2 ** -rank, 0);
  const estimate = (BIAS * REGISTER_COUNT ** 2) / harmonicSum;
  const unused = registers.filter((rank) => rank === 0).length;
  // While few registers are in use, their number says more than their ranks.
  const isSmall = estimate < 2.5 * REGISTER_COUNT && unused > 0;
  return Math.round(isSmall ? REGISTER_COUNT * Math.log(REGISTER_COUNT / unused) : estimate);
}
