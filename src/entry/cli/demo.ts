class Account {
  #pin = 4921;
  #ledger = [120, -45.5, 300];
  views = 0;

  constructor(readonly owner: string) {}

  get balance(): number {
    return this.#ledger.reduce((sum, entry) => sum + entry, 0);
  }

  /** Reading this changes the account, so scry leaves it until asked. */
  get nextView(): number {
    return ++this.views;
  }

  accepts(pin: number): boolean {
    return pin === this.#pin;
  }
}

/** The readings are behind a getter, so that Enter on the demo does not print them all. */
class Sensor {
  readonly unit = '°C';
  #readings = new Float64Array(1_000_000).map((_, index) => index / 4);

  get readings(): Float64Array {
    return this.#readings;
  }
}

function createCounter(): () => number {
  let count = 41;
  return function increment() {
    return ++count;
  };
}

function* fibonacci(): Generator<bigint> {
  for (let [a, b] = [0n, 1n]; ; [a, b] = [b, a + b]) yield a;
}

const PLANETS = [
  { name: 'Mercury', radiusKm: 2440, days: 88, rings: false },
  { name: 'Venus', radiusKm: 6052, days: 225, rings: false },
  { name: 'Earth', radiusKm: 6371, days: 365, rings: false },
  { name: 'Mars', radiusKm: 3390, days: 687, rings: false },
  { name: 'Jupiter', radiusKm: 69911, days: 4333, rings: true },
  { name: 'Saturn', radiusKm: 58232, days: 10759, rings: true },
];

export function demoValue(): object {
  const demo = {
    start: 'Move with ↑ ↓, open with →, and press ? for all keys',
    planets: PLANETS,
    account: new Account('demo'),
    closure: createCounter(),
    endless: fibonacci(),
    promise: Promise.resolve({ status: 'ready' }),
    map: new Map<unknown, unknown>([
      ['text', 'keys of any kind'],
      [{ id: 1 }, new Set(['a', 'b'])],
    ]),
    error: new Error('could not connect', { cause: new RangeError('port 70000 is too high') }),
    url: new URL('https://example.com/search?q=scry&page=2'),
    encoded: '{"press":"( to decode me"}',
    bytes: Buffer.from('scry reads bytes too'),
    sensor: new Sensor(),
    scalars: {
      date: new Date(0),
      pattern: /^sc(ry)?$/i,
      big: 2n ** 64n,
      symbol: Symbol('mark'),
      none: null,
    },
    unicode: '日本語, emoji 🔮, and \x1b[31mescapes',
    cycle: {},
  };
  demo.cycle = demo;
  return demo;
}

export declare const bundleName: 'demo';
