// The formats that are parsed whole: the whole command, against a script that only parses the file.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Program } from './program.js';

const FOLDER = join(tmpdir(), 'scry-bench');
const SCRY = ['bin/scry.cjs', '--no-config'];
const ROUNDS = 3;
const SMALL_BYTES = 5e6;
const LARGE_BYTES = 100e6;

const lockEntry = (id) => `  '@scope/package-${id}@1.2.${id % 90}':
    resolution: {integrity: sha512-${btoa(`${id}`.padEnd(64, '.'))}}
    engines: {node: '>=18'}
    dependencies:
      debug: 4.3.${id % 7}
      semver: 7.6.3
    dev: false

`;

const pod = (id) => `- apiVersion: v1
  kind: Pod
  metadata:
    annotations:
      last-applied: |
        {"kind":"Pod","metadata":{"name":"web-${id}"}}
    creationTimestamp: "2024-03-04T10:00:00Z"
    name: web-${id}
  spec:
    containers:
    - image: registry.example/web:1.${id % 40}
      ports:
      - containerPort: 8080
        protocol: TCP
      resources: {}
    defaultMode: 0644
`;

const order = (id) =>
  `  <order id="${id}"><name>Smith &amp; Sons</name><line sku="a">2</line><line sku="b">5</line></order>\n`;

const crate = (id) =>
  `[[package]]\nname = "crate-${id}"\nversion = "1.2.${id % 90}"\ndependencies = ["libc", "log"]\n\n`;

function generate(name, size, head, entry, tail = '') {
  const pieces = [head];
  for (let length = 0; length < size; length += pieces.at(-1).length) {
    pieces.push(entry(pieces.length));
  }
  const path = join(FOLDER, name);
  writeFileSync(path, pieces.join('') + tail);
  return path;
}

const PEAK_REPORTER = join(FOLDER, 'report-peak.cjs');

/** The fastest of some runs of Node, and the peak memory of that run. */
function fastest(args, { rounds = ROUNDS, status = 0 } = {}) {
  const runs = Array.from({ length: rounds }, () => {
    const start = performance.now();
    const result = spawnSync(process.execPath, ['-r', PEAK_REPORTER, ...args], {
      env: { HOME: FOLDER },
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    });
    if (result.status !== status) throw new Error(`${args.join(' ')}: ${result.stderr}`);
    return { seconds: (performance.now() - start) / 1000, mebibytes: result.output[3] / 1024 };
  });
  return runs.toSorted((a, b) => a.seconds - b.seconds)[0];
}

const figures = ({ seconds, mebibytes }) => `${seconds.toFixed(2)} s, ${Math.round(mebibytes)} MiB`;

const PARSE = {
  'js-yaml': 'parser.load(text)',
  'smol-toml': 'parser.parse(text)',
  saxes: 'new parser.SaxesParser().write(text).close()',
};

function parserScript(library, path) {
  const read = `const text = fs.readFileSync(${JSON.stringify(path)}, 'utf8');`;
  return ['-e', `${read} const parser = require('${library}'); ${PARSE[library]}`];
}

function row(what, path, flags, library, rounds) {
  const own = fastest([...SCRY, path, '--print', ...flags], { rounds });
  const other = fastest(parserScript(library, path), { rounds });
  const ratio = `${(own.seconds / other.seconds).toFixed(2)} ×`;
  return [what, figures(own), `${library} ${figures(other)}`, ratio];
}

async function interruptionRows(path) {
  const program = new Program([...SCRY, path]);
  const shownAt = await program.until('Parsing YAML');
  program.child.write('\x03');
  const exitedAt = await program.exited;
  return [
    ['100 MB of YAML, progress on screen', `${Math.round(shownAt - program.startedAt)} ms`, '', ''],
    ['100 MB of YAML, Ctrl+C to exit', `${Math.round(exitedAt - shownAt)} ms`, '', ''],
  ];
}

function refusalRow(format) {
  const path = join(FOLDER, 'nested.txt');
  writeFileSync(path, `${format === 'toml' ? 'a = ' : ''}${'['.repeat(3e6)}${']'.repeat(3e6)}`);
  const args = ['--max-old-space-size=256', ...SCRY, path, '--print', '--format', format];
  return [
    `refusing 6 MB of nested lists, ${format}`,
    figures(fastest(args, { status: 1 })),
    '',
    '',
  ];
}

/** Rows of `[what, scry, baseline, ratio]`. */
export async function measure() {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(
    PEAK_REPORTER,
    "process.on('exit', () => require('fs').writeSync(3, `${process.resourceUsage().maxRSS}`));",
  );
  const lock = generate('lock.yaml', SMALL_BYTES, 'version: 9\npackages:\n', lockEntry);
  const pods = generate('pods.yaml', SMALL_BYTES, 'kind: List\nitems:\n', pod);
  const cluster = generate('cluster.yaml', LARGE_BYTES, 'kind: List\nitems:\n', pod);
  const orders = generate('orders.xml', LARGE_BYTES / 2, '<orders v="1">\n', order, '</orders>');
  const crates = generate('crates.toml', SMALL_BYTES, 'version = 4\n', crate);
  return [
    row('open a YAML lock file, 5 MB', lock, ['--at', '.version'], 'js-yaml'),
    row('open a YAML cluster dump, 5 MB', pods, ['--at', '.kind'], 'js-yaml'),
    row('print that as JSON', pods, [], 'js-yaml'),
    row('open a YAML cluster dump, 100 MB', cluster, ['--at', '.kind'], 'js-yaml', 1),
    row('open XML, 50 MB', orders, ['--at', '.orders["@v"]'], 'saxes', 1),
    row('open TOML, 5 MB', crates, ['--at', '.version'], 'smol-toml'),
    ...(await interruptionRows(cluster)),
    ...['yaml', 'toml', 'json5', 'js'].map(refusalRow),
  ];
}
