import { execFileSync } from 'node:child_process';
import {
  createWriteStream,
  mkdirSync,
  mkdtempSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach } from 'vitest';
import { openDocument } from '#sources/files/index.js';
import { JsonDocument } from '#sources/files/json/json-document.js';
import * as log from '#sources/files/log/log-bundle.js';
import * as records from '#sources/files/records/records-bundle.js';
import { runAsJson } from '#sources/files/records/run-as-json.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import './formats/bundles.js';
import { useSourceBundles } from '../../support/bundles.js';

useSourceBundles({ log, records });

export const folder = mkdtempSync(join(tmpdir(), 'scry-test-'));
const sources = [];
let files = 0;

/** A process that runs several test files loads this module once, and so calls this for each. */
export function cleanUpAfterThisFile() {
  mkdirSync(folder, { recursive: true });
  afterEach(() => sources.splice(0).forEach((source) => source.close()));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
}
cleanUpAfterThisFile();

export function saved(name, content) {
  const path = join(folder, `${files++}-${name}`);
  writeFileSync(path, content);
  return path;
}

/** Opens a path, and closes it after the test. */
export async function opened(path, options = {}) {
  const valueNode = (value, key) => ({ key, kind: 'object', text: () => '', value: () => value });
  const source = await openDocument(path, { valueNode, ...options });
  sources.push(source);
  return source;
}

/** Saves the content under this name, and reads all of it. */
export async function read(name, content, options = {}) {
  const source = await opened(saved(name, content), options);
  await source.settled();
  return source;
}

export function documentOf(content, dialect = {}) {
  return JsonDocument.of(Buffer.from(content), { linesUntilText: Infinity, ...dialect });
}

export const rootOf = (content, dialect = {}) => documentOf(content, dialect).root(ROOT_KEY);

export function childrenOf(node) {
  return Array.from({ length: node.children?.count ?? 0 }, (_, index) => node.children.at(index));
}

/** Compact JSON from a walk through the nodes, with `!` for the damage. */
export function shown(node) {
  if (node.kind === 'fault') return '!';
  if (!node.children) return node.kind === 'string' ? JSON.stringify(node.text()) : node.text();
  const items = childrenOf(node).map((child) =>
    child.key.kind === 'property'
      ? `${JSON.stringify(child.key.name)}:${shown(child)}`
      : shown(child),
  );
  return node.kind === 'array' ? `[${items}]` : `{${items}}`;
}

export const printed = (node, indent = 2) => [...node.json(indent)].join('');

export const firstLine = (text) => text?.split('\n')[0];

/** Resolves with the changes that were announced until the condition held. */
export function until(source, condition) {
  const changes = [];
  return new Promise((resolve) => {
    source.onChange((change) => {
      changes.push(change);
      if (condition()) resolve(changes);
    });
    if (condition()) resolve(changes);
  });
}

/** A FIFO that is being opened as a document, and its other end. */
export function pipe(name = 'pipe', options = {}) {
  const path = join(folder, `${files++}-${name}`);
  execFileSync('mkfifo', [path]);
  const opening = opened(path, options);
  const writer = createWriteStream(path);
  const broken = new Promise((resolve) => writer.on('error', resolve));
  return { opening, writer, broken };
}

/** The JSON of a list's records, read as a worker reads them. */
export function recordsByRuns({ children: { file } }, runBytes) {
  const runs = [];
  for (let run = file.runAt(0, runBytes); run; run = file.runAt(run.first + run.count, runBytes)) {
    const bytes = Buffer.alloc(run.end - run.start);
    readSync(file.descriptor, bytes, 0, bytes.length, run.start);
    runs.push(runAsJson(file.layout, bytes, run));
  }
  return runs.flat();
}
