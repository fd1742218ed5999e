import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Every generated file holds this word once, in its last record. */
export const LAST_WORD = 'zyzzyva';

/** Part of the files' names. Raise it when their content changes. */
const VERSION = 1;

const NAMES = ['Ada Lovelace', 'Alan Turing', 'Grace Hopper', 'Émilie du Châtelet', 'Tu Youyou'];
const CITIES = ['Lisbon', 'São Paulo', 'Nairobi', 'Kraków', 'Osaka', 'Wellington', 'Oslo'];
const WORDS =
  'alpha bridge candle delta ember forest garnet harbour island jade kernel "lamp"'.split(' ');

/** A seeded source of whole numbers below a limit. */
function randomness() {
  let state = 1;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

function sentence(random, words) {
  return Array.from({ length: words }, () => WORDS[random(WORDS.length)]).join(' ');
}

/** About 280 bytes as JSON. Lengths vary, so that the processor cannot learn them. */
function record(id, random, isLast) {
  return {
    id,
    name: NAMES[random(NAMES.length)],
    email: `user${random(1e6)}@example.com`,
    active: random(3) > 0,
    score: random(1e5) / 100,
    tags: Array.from({ length: random(4) }, () => WORDS[random(WORDS.length)]),
    address: { city: CITIES[random(CITIES.length)], zip: String(10000 + random(9e4)) },
    manager: random(2) ? random(1e6) : null,
    created: new Date(1.6e12 + random(1e8) * 1000).toISOString(),
    note: isLast ? LAST_WORD : sentence(random, 5 + random(8)),
  };
}

function feature(id, random, isLast) {
  const point = () => [(random(36e7) - 18e7) / 1e6, (random(18e7) - 9e7) / 1e6];
  const geometry = { type: 'Polygon', coordinates: [Array.from({ length: 200 }, point)] };
  return { type: 'Feature', geometry, properties: { name: isLast ? LAST_WORD : `area ${id}` } };
}

const compact = (...args) => JSON.stringify(record(...args));
const pretty = (...args) => JSON.stringify(record(...args), null, 2).replace(/^/gm, '  ');
const member = (id, ...rest) => `"user-${id}":${compact(id, ...rest)}`;
const prose = (_id, random, isLast) =>
  isLast ? LAST_WORD : JSON.stringify(sentence(random, 40)).slice(1, -1);

const LAYOUTS = {
  records: { start: '[', item: compact, between: ',', end: ']\n' },
  pretty: { start: '[\n', item: pretty, between: ',\n', end: '\n]\n' },
  lines: { start: '', item: compact, between: '\n', end: '\n' },
  wide: { start: '{', item: member, between: ',', end: '}\n' },
  nested: { start: '{"data":{"page":{"items":[', item: compact, between: ',', end: ']}}}\n' },
  geojson: {
    start: '{"type":"FeatureCollection","features":[',
    item: (...args) => JSON.stringify(feature(...args)),
    between: ',',
    end: ']}\n',
  },
  string: { start: '{"text":"', item: prose, between: '\\n', end: '"}\n' },
};

export const SHAPES = Object.keys(LAYOUTS);

function write(path, { start, item, between, end, count = Infinity }, size) {
  const fd = openSync(path, 'w');
  const random = randomness();
  let written = 0;
  let pending = start;
  let id = 0;
  while (written + pending.length < size && id < count - 1) {
    pending += item(id++, random, false) + between;
    if (pending.length < 2 ** 16) continue;
    writeFileSync(fd, pending);
    written += Buffer.byteLength(pending);
    pending = '';
  }
  writeFileSync(fd, pending + item(id, random, true) + end);
  closeSync(fd);
}

/** The path of a file of about `size` bytes in this layout, or of its `count` of items. It is written only once. */
export function generateFile(name, extension, layout, size) {
  const folder = join(tmpdir(), 'scry-bench');
  const path = join(folder, `${name}-${layout.count ?? size}-v${VERSION}.${extension}`);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  write(draft, layout, size);
  renameSync(draft, path);
  return path;
}

/** The path of a file of one of the `SHAPES`. */
export function generate(shape, size) {
  return generateFile(shape, shape === 'lines' ? 'jsonl' : 'json', LAYOUTS[shape], size);
}
