// Real snapshots, taken by programs that the tests run, and made-up ones.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { Driver } from '../../support/viewer.js';
import { openHeap } from '../../../src/sources/heap/open-files.js';

export const run = promisify(execFile);

export const folder = mkdtempSync(join(tmpdir(), 'scry-heap-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

export function writeFile(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Runs the program, in which `snapshot(name)` takes one, and then takes one of its own name. */
export async function snapshotOf(name, source, node = process.execPath) {
  const preload = writeFile(
    'preload.cjs',
    "globalThis.snapshot = (name) => require('v8').writeHeapSnapshot(`${name}.heapsnapshot`);",
  );
  const ending = `setImmediate(() => { snapshot(${JSON.stringify(name)}); process.exit(); });`;
  const program = writeFile(name, `${source}\n${ending}`);
  await run(node, ['--require', preload, program], { cwd: folder, env: {} });
  return `${program}.heapsnapshot`;
}

export async function sourceOf(file, earlier) {
  const source = openHeap(file, earlier);
  await source.settled();
  return source;
}

export function viewOf(source) {
  return Object.assign(
    new Driver({ columns: 200, rows: 70 }).addTab(() => source),
    { source },
  );
}

export const viewHeap = async (file, earlier) => viewOf(await sourceOf(file, earlier));

export async function reportOf(file, earlier) {
  const source = await sourceOf(file, earlier);
  const report = source.fault ?? source.root.value();
  source.close();
  return report;
}

/** The text of a snapshot whose nodes are `{ size, edges: [[type, to]] }`. The first is the root. */
export function madeUpSnapshot(nodes) {
  const edgeTypes = ['context', 'element', 'property', 'internal', 'hidden', 'shortcut', 'weak'];
  const meta = {
    node_fields: ['type', 'name', 'id', 'self_size', 'edge_count'],
    node_types: [['synthetic', 'object']],
    edge_fields: ['type', 'name_or_index', 'to_node'],
    edge_types: [edgeTypes],
  };
  const edges = nodes.flatMap((node) => node.edges);
  return JSON.stringify({
    snapshot: { meta, node_count: nodes.length, edge_count: edges.length },
    nodes: nodes.flatMap(({ size, edges }, index) => {
      return [index > 0 ? 1 : 0, 1 + (index % 3), 2 * index + 1, size, edges.length];
    }),
    edges: edges.flatMap(([type, to]) => [edgeTypes.indexOf(type), 4, to * 5]),
    locations: [],
    strings: ['<dummy>', 'A', 'B', 'C', 'say "\\é"'],
  });
}
