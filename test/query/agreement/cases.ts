// Awkward records, and a chain of steps to take on them.
import fc from 'fast-check';

const WORDS = [
  'ann',
  'Ann',
  'é😀',
  'a,b',
  'say "hi"',
  'two\nlines',
  "it's",
  ' pad ',
  '=1+1',
  'x\\y',
];
const word = fc.constantFrom(...WORDS, '', 'null', 'n/a');
const numeral = fc.constantFrom('0', '7', '10', '-3', '2.5', '007', '1e3', '', 'n/a');
const number = fc.constantFrom(0, 7, 10, -3, 2.5, 1e21, 0.1);

/** Flat, with every cell a string, so that CSV can hold them. */
const textRecord = fc.record({ n: numeral, kind: word, 'first name': word, 'end-date': numeral });

const mixedRecord = fc.record(
  {
    n: fc.oneof(number, number, numeral, fc.constant(null)),
    kind: fc.oneof(word, word, fc.boolean(), number),
    'first name': word,
    'end-date': number,
    user: fc.record({ name: word, age: number }, { requiredKeys: ['name'] }),
    tags: fc.array(word, { maxLength: 2 }),
  },
  { requiredKeys: [] },
);

/** From 100 records on, a file's results are written by the scanner. */
function listOf(record, complete) {
  const lengths = [
    { minLength: 3, maxLength: 12 },
    { minLength: 120, maxLength: 150 },
  ];
  return fc
    .oneof(...lengths.map((length) => fc.array(record, length)))
    .map((records) => [complete, ...records].map((each, id) => ({ id: `r${id}`, ...each })));
}

/** A missing cell passes no comparison. */
const quantity = (cell) => (cell === '' ? NaN : Number(cell));

/** Each filter is typed at `&`. `keeps` is the same filter in plain JavaScript. */
const FILTERS = [
  { text: '$.n > 0', keeps: ($) => $.n > 0 },
  { text: '.n >= 7', keeps: ($) => $.n >= 7 },
  { text: '$.n<10 && $.n !== null', keeps: ($) => quantity($.n) < 10 && $.n !== null },
  { text: '$.kind !== "ann"', keeps: ($) => $.kind !== 'ann' },
  { text: '$["first name"].length > 2', keeps: ($) => $['first name']?.length > 2 },
  { text: `!$.kind || $.kind != "it's"`, keeps: ($) => $.kind !== "it's" },
  { text: '.id.endsWith("0")', keeps: ($) => $.id.endsWith('0') },
  { text: '^r\\d*[0-4]$', isPattern: true, keeps: ($) => /[0-4]$/.test($.id) },
];

function stepsOn(headings) {
  const heading = fc.constantFrom(...headings);
  const sortsBy = (name) =>
    fc.uniqueArray(fc.record({ name, descending: fc.boolean() }), {
      maxLength: 2,
      selector: (sort) => sort.name,
    });
  const filters = fc.uniqueArray(fc.constantFrom(...FILTERS), { minLength: 1, maxLength: 2 });
  const figure = fc.constantFrom('sum', 'mean', 'p95', 'distinct');
  return fc.oneof(
    fc.record({ filters, sorts: sortsBy(heading) }),
    fc.record({ filters, sorts: sortsBy(heading), hidden: heading }),
    fc.record({ filters, group: heading, sorts: sortsBy(fc.constantFrom('value', 'count')) }),
    fc.record({ filters, group: heading, figure, sorts: sortsBy(fc.constant('count')) }),
  );
}

// The first record has every field and passes every filter, so that no step is refused.
const FIRST = { n: '7', kind: 'x', 'first name': 'Alice', 'end-date': '1' };
const FIRST_MIXED = { ...FIRST, n: 7, user: { name: 'x', age: 1 }, tags: [] };

export const flatCases = fc.record({
  records: listOf(textRecord, FIRST),
  steps: stepsOn(Object.keys(FIRST)),
});

export const mixedCases = fc.record({
  records: listOf(mixedRecord, FIRST_MIXED),
  steps: stepsOn([...Object.keys(FIRST), 'user.name', 'user.age', 'tags']),
});
