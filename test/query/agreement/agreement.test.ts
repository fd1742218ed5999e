// The same records and steps must give the same result from every source, and by every way out.
import { execFile } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { shellWord } from '#query/flags/command-line.js';
import { folder, opened, pipe, saved } from '../../sources/files/support.js';
import { slowRuns } from '../../support/seed.js';
import { Driver, pasted, range, view } from '../../support/viewer.js';
import { flatCases, mixedCases } from './cases.js';

const FORMATS = ['json', 'jsonl', 'csv'];
/** A file of this size is scanned by worker threads. */
const LARGE_BYTES = 10_000_000;

const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

function filesOf(records, isFlat) {
  const padding = ' '.repeat(records.length > 100 ? LARGE_BYTES / records.length : 30_000);
  const padded = records.map((record) => JSON.stringify(record) + padding);
  return [
    saved('a.jsonl', jsonLines(records)),
    saved('a.json', JSON.stringify(records, null, 1)),
    saved('a.jsonl.gz', gzipSync(jsonLines(records))),
    saved('large.json', `[${padded.join(',')}]`),
    ...(isFlat ? [saved('a.csv', Papa.unparse(records, { quotes: true }))] : []),
  ];
}

async function viewSource(opening) {
  const source = await opening;
  await source.settled();
  return new Driver().addTab(() => source);
}

function viewPipe(records) {
  const { opening, writer } = pipe();
  writer.end(jsonLines(records));
  return viewSource(opening);
}

async function takeSteps(driver, { filters, group, figure, sorts, hidden }) {
  async function press(keys) {
    await driver.press(keys).idle();
    expect(driver.message, keys).toBeUndefined();
  }
  function keysToColumn(name) {
    const { all } = driver.viewer.tab.list.result.columns;
    const index = all.findIndex(({ field }) => field.join('.') === name);
    expect(index, name).toBeGreaterThanOrEqual(0);
    // On a group, `l` would open its records.
    return index === all.length - 1 ? 'L' : `H${'l'.repeat(index)}`;
  }
  await press('#');
  for (const { text } of filters) await press(`&${pasted(text)}\r`);
  if (figure) await driver.press(`${keysToColumn('n')}+${figure}\r`).idle();
  if (group) await press(`${keysToColumn(group)}%`);
  // In the table the latest sort decides, while among the flags the first does.
  for (const { name, descending } of sorts.toReversed()) {
    await press(`${keysToColumn(name)}^`);
    if (descending) await press('^');
  }
  if (hidden) await press(`${keysToColumn(hidden)}x`);
}

/** What the table shows, and what `S` saves of it. */
async function resultIn(driver, steps) {
  await takeSteps(driver, steps);
  const { root, list } = driver.viewer.tab;
  const texts = {};
  for (const format of FORMATS) {
    const file = join(folder, `saved.${format}`);
    await driver.press(`S${pasted(file)}\r`).idle();
    texts[format] = readFileSync(file, 'utf8');
    rmSync(file);
  }
  return {
    rows: range(root.count).map((index) => root.nodeAt(index).value()),
    columns: list.result.columns.all.map(({ field }) => field.join('.')),
    headings: list.result.columns.all.map(({ name }) => name),
    texts,
  };
}

function flagsOf({ filters, group, figure, sorts, hidden }, columns) {
  const tests = filters.map(({ text, isPattern }) =>
    isPattern ? `/${text}/.test($.id)` : text.replace(/^\./, '$.'),
  );
  return [
    ...tests.flatMap((test) => ['--where', test]),
    ...(group ? ['--group', group] : []),
    ...(figure ? ['--agg', `n:${figure}`] : []),
    ...sorts.flatMap(({ name, descending }) => ['--sort', descending ? `${name}:desc` : name]),
    ...(hidden ? ['--columns', columns.join(',')] : []),
  ]
    .map(shellWord)
    .join(' ');
}

/** Runs a line of shell in which `scry` is the built command. */
async function output(line) {
  const scry = `scry() { "${process.execPath}" bin/scry.cjs --no-config "$@"; }`;
  const { stdout, stderr } = await promisify(execFile)('sh', ['-c', `${scry}; ${line}`]);
  expect(stderr, line).toBe('');
  return stdout;
}

async function expectAgreement({ records, steps }, isFlat) {
  const live = view(records);
  const expected = await resultIn(live, steps);
  const { rows, columns, headings, texts } = expected;

  const kept = records.filter((record) => steps.filters.every(({ keeps }) => keeps(record)));
  if (steps.group) expect(rows.reduce((sum, { count }) => sum + count, 0)).toBe(kept.length);
  else expect(rows.map(({ id }) => id).sort()).toEqual(kept.map(({ id }) => id).sort());
  expect(JSON.parse(texts.json)).toEqual(rows);
  expect(texts.jsonl).toBe(jsonLines(rows));
  expect(Papa.parse(texts.csv).data[0]).toEqual(headings);

  const files = filesOf(records, isFlat);
  expect(await resultIn(await viewPipe(records), steps), 'a pipe').toEqual(expected);
  for (const file of files) {
    expect(await resultIn(await viewSource(opened(file)), steps), file).toEqual(expected);
  }

  const flags = flagsOf(steps, columns);
  const commands = [
    `${live.press('ys').copied[0]} ${files[0]}`,
    `cat ${files[0]} | scry ${flags}`,
    ...files.map((file) => `scry ${file} ${flags}`),
  ];
  // Each command is a process, so they share the formats out among them.
  for (const [index, command] of commands.entries()) {
    // The command's CSV has the table's columns only if it names them, or if the records are flat.
    const formats = steps.hidden || (isFlat && !steps.group) ? FORMATS : ['json', 'jsonl'];
    const format = formats[(index + records.length) % formats.length];
    const line = format === 'json' ? command : `${command} --lens ${format}`;
    expect(await output(line), line).toBe(texts[format]);
  }
}

test.each([
  ['flat records of text', flatCases, true],
  ['nested records of mixed types', mixedCases, false],
])('every path agrees on %s', (_name, cases, isFlat) => {
  const property = fc.asyncProperty(cases, (each) => expectAgreement(each, isFlat));
  return fc.assert(property, { numRuns: slowRuns(5), endOnFailure: true });
});
