import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parserOf } from '#sources/files/formats/parsers.js';
import { shown, rootOf } from '../support.js';
import './bundles.js';

export function finished(parsing) {
  let step = parsing.next();
  while (!step.done) step = parsing.next();
  return step.value;
}

/** The parser's findings, and its root. */
export function parsed(format, text, options = {}) {
  const result = finished(parserOf(format)(text, { fileName: '', isGuess: false, ...options }));
  return { ...result, root: result.root ?? rootOf(result.json, { fault: result.fault }) };
}

export const rows = (format, text, options = {}) => shown(parsed(format, text, options).root);

/** The cases of an outside suite as `[name, case]`, or none if it is not at hand. */
export function suiteCases(file) {
  const folder = process.env.SCRY_FORMAT_SUITES;
  return folder ? Object.entries(JSON.parse(readFileSync(join(folder, file), 'utf8'))) : [];
}
