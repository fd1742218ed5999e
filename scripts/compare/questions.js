// The command lines that are tried on a file. Their paths, columns and values come from its data.
import { hashOf } from './hash.js';

const DATA_LENSES = ['pretty', 'inspect', 'json', 'yaml', 'shape'];
const LIST_LENSES = ['table', 'stats', 'csv', 'jsonl'];
const CODE_LENSES = ['methods', 'lineage', 'source', 'stack'];
const AS_BYTES = 'Buffer.from(JSON.stringify(Object.keys($)))';
const COLUMNS_ASKED = 6;

const isContainer = (value) => typeof value === 'object' && value !== null;
const isRecord = (value) => isContainer(value) && !Array.isArray(value);
const middleOf = (items) => items[Math.floor(items.length / 2)];
const member = (key) => (/^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`);
const fieldName = (key) => member(key).replace(/^\./, '');
const jsPath = (keys) =>
  `$${keys.map((key) => (/^\d+$/.test(key) ? `[${key}]` : member(key))).join('')}`;
const pointer = (keys) =>
  keys.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');

/** The keys on the way to a value in the middle of the data. */
function keysToLeaf(value) {
  const key = isContainer(value) ? middleOf(Object.keys(value)) : undefined;
  return key === undefined ? [] : [key, ...keysToLeaf(value[key])];
}

/** The root if it is a list, or else the longest list of records just below it. */
function mainList(data) {
  if (Array.isArray(data)) return { at: [], items: data };
  const [longest] = Object.entries(isContainer(data) ? data : {})
    .filter(([, value]) => isContainer(value) && Object.values(value).every(isRecord))
    .map(([key, value]) => ({ at: ['--at', jsPath([key])], items: Object.values(value) }))
    .filter(({ items }) => items.length > 1)
    .sort((a, b) => b.items.length - a.items.length);
  return longest;
}

function columnQueries(key, cell) {
  const value = JSON.stringify(cell);
  const bound = Number.isFinite(parseFloat(cell)) && !Number.isNaN(+cell) ? String(+cell) : value;
  return [
    ['--where', `$${member(key)} === ${value}`],
    ['--where', `$${member(key)} < ${bound}`],
    ['--group', fieldName(key)],
    ['--sort', fieldName(key)],
    ['--sort', `${fieldName(key)}:desc`, '--limit', '5'],
    ['--columns', fieldName(key), '--lens', 'csv'],
  ];
}

function queries(items) {
  const record = middleOf(items.filter(isRecord)) ?? {};
  const columns = Object.entries(record).filter(([, cell]) => !isContainer(cell));
  const general = [
    ['--limit', '3'],
    ['--where', 'JSON.stringify($).includes("a")'],
  ];
  if (columns.length === 0) return [...general, ['--group', '.'], ['--sort', '.']];
  return [...general, ...columns.slice(0, COLUMNS_ASKED).flatMap((each) => columnQueries(...each))];
}

/** Groups of arguments, each with the number of them that a file gets without `--all`. */
function groupsFor(data, records) {
  const leaf = keysToLeaf(data);
  const list = mainList(records);
  const lenses = (names, at = []) => names.map((name) => [...at, '--lens', name]);
  const paths = [jsPath(leaf), pointer(leaf)].map((path) => ['--at', path, '--print']);
  const expressions = ['$', jsPath(leaf), 'Object.values($).filter((each) => each).slice(-3)'];
  const otherLenses = [
    ...lenses([...DATA_LENSES, ...CODE_LENSES]),
    ...lenses(['text'], ['--at', jsPath(leaf)]),
    ...lenses(['hex', 'decoded'], ['--eval', AS_BYTES]),
  ];
  const groups = [
    { count: 1, choices: paths },
    { count: 1, choices: expressions.map((each) => ['--eval', each, '--print']) },
    { count: 1, choices: lenses(DATA_LENSES) },
    { count: 1, choices: otherLenses },
  ];
  if (!list) return groups;
  const onList = queries(list.items).map((args) => [...list.at, ...args]);
  return [
    ...groups,
    { count: 1, choices: lenses(LIST_LENSES, list.at) },
    { count: 3, choices: onList },
  ];
}

const bothWays = (args) => [false, true].map((isPiped) => ({ args, isPiped }));

/** A choice that depends only on the file's content, so that a rerun asks the same. */
function sample(questions, count, file) {
  const seed = hashOf(file.content);
  return questions
    .map((question) => ({ question, rank: hashOf(seed, JSON.stringify(question)) }))
    .sort((a, b) => a.rank.localeCompare(b.rank))
    .slice(0, count)
    .map(({ question }) => question);
}

/**
 * `data` is the file as `--print` gives it, and `records` as a query does, which differs for a
 * log. Either is undefined if the file could not be read.
 */
export function questionsFor(file, { data, records }, asksAll) {
  const others = groupsFor(data, records).flatMap(({ count, choices }) => {
    const questions = choices.flatMap(bothWays);
    return asksAll ? questions : sample(questions, count, file);
  });
  const questions = [...bothWays(['--print']), ...others];
  return [...new Map(questions.map((each) => [JSON.stringify(each), each])).values()];
}
