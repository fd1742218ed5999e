// yaml-test-suite and toml-test, where SCRY_FORMAT_SUITES names a folder with their cases.
import { describe, expect, test } from 'vitest';
import { parseYaml } from '#sources/files/formats/yaml/yaml.js';
import { childrenOf, rootOf, shown } from '../support.js';
import { finished, parsed, suiteCases } from './support.js';

/** The suite leaves out an application's tags, which scry shows as keys. */
function withoutTags(value) {
  if (Array.isArray(value)) return value.map(withoutTags);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, member]) => [key, withoutTags(member)]);
  const isTagged = entries.length === 1 && /^(?:![\w!]|tag:)/.test(entries[0][0]);
  return isTagged ? entries[0][1] : Object.fromEntries(entries);
}

/** A `---` that ends a file starts no document in scry. */
const FINAL_SEPARATOR = /\S\n---\n$/;

describe.runIf(process.env.SCRY_FORMAT_SUITES)('yaml-test-suite', () => {
  test.each(suiteCases('yaml.json'))('%s', (_name, { input, valid, json }) => {
    const { root, fault } = parsed('yaml', input);
    expect(fault === undefined, fault).toBe(valid);
    const inPieces = finished(parseYaml(input, { isGuess: false }, 1));
    expect(inPieces.fault).toBe(fault);
    if (!valid) return;
    expect(shown(inPieces.root)).toBe(shown(root));
    if (typeof json !== 'string') return;
    const documents = rootOf(`${json}\n0 0`).value().slice(0, -2);
    if (FINAL_SEPARATOR.test(input) && documents[0] !== null) documents.pop();
    expect(withoutTags(root.value())).toEqual(documents.length === 1 ? documents[0] : documents);
  });
});

/** The suite writes a time with `T`, `Z` and seconds, and may pad its fraction. */
function canonicalTime(text) {
  return text
    .toUpperCase()
    .replace(' ', 'T')
    .replace(/(?<=^|T)\d\d:\d\d(?!:)/, '$&:00')
    .replace(/(\.\d*?)0+(?!\d)/, '$1');
}

function expectToml(node, expected) {
  if (node.children) {
    const members = childrenOf(node).map((child) => [child.key.name ?? child.key.index, child]);
    expect(node.kind === 'array').toBe(Array.isArray(expected));
    expect(members.map(([key]) => String(key)).sort()).toEqual(Object.keys(expected).sort());
    for (const [key, child] of members) expectToml(child, expected[key]);
    return;
  }
  const { type, value } = expected;
  expect(node.kind).toBe({ integer: 'number', float: 'number', bool: 'boolean' }[type] ?? 'string');
  if (type === 'float') expect(node.value()).toBe(Number(value.replace('inf', 'Infinity')));
  else if (/date|time/.test(type)) expect(canonicalTime(node.text())).toBe(canonicalTime(value));
  else expect(node.text()).toBe(value);
}

describe.runIf(process.env.SCRY_FORMAT_SUITES)('toml-test', () => {
  test.each(suiteCases('toml.json'))('%s', (_name, { input, valid, json }) => {
    const { root, fault } = parsed('toml', input.replace(/^\ufeff/, ''));
    expect(fault === undefined, fault).toBe(valid);
    if (valid) expectToml(root, typeof json === 'string' ? JSON.parse(json) : json);
  });
});
