import fc from 'fast-check';

const space = fc.constantFrom('', '', '', ' ', '\n', '\r\n\t', `\n${' '.repeat(20)}`);

const character = fc.constantFrom(...'abkK "\\/\n\t\x01\x7f{]:,éÉßςΣ€中😀𐐀𐐨\u212a');

export const text = fc.string({ unit: character, maxLength: 24 });

function escaped(value, way) {
  if (way === 0) return JSON.stringify(value).slice(1, -1);
  if (way === 1 && value === '/') return '\\/';
  const hex = (unit) => unit.charCodeAt(0).toString(16).padStart(4, '0');
  const units = value.split('').map((unit) => (way === 1 ? hex(unit) : hex(unit).toUpperCase()));
  return units.map((digits) => `\\u${digits}`).join('');
}

/** A string literal in which each character is written in any of its ways. */
const literal = fc
  .array(fc.tuple(character, fc.constantFrom(0, 0, 0, 1, 2)), { maxLength: 24 })
  .map((parts) => `"${parts.map(([value, way]) => escaped(value, way)).join('')}"`);

const number = fc.stringMatching(/^-?(0|[1-9]\d{0,8})(\.\d{1,20})?([eE][+-]?\d{1,2})?$/);

const padded = (arbitrary) => fc.tuple(space, arbitrary, space).map((parts) => parts.join(''));

export const { json } = fc.letrec((tie) => ({
  json: padded(
    fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.oneof(literal, number, fc.constantFrom('true', 'false', 'null', '[ ]', '{\n}')),
      fc.array(tie('json'), { maxLength: 5 }).map((items) => `[${items}]`),
      fc
        .array(fc.tuple(padded(literal), tie('json')), { maxLength: 5 })
        .map((members) => `{${members.map((member) => member.join(':'))}}`),
    ),
  ),
}));

const edit = fc.record({
  at: fc.nat(),
  removed: fc.nat(2),
  inserted: fc.oneof(
    fc.constantFrom('', ...'{}[],:"\\/*-+.0e1u \n\0', 'NaN', 'true', '//', '/*', '*/'),
    fc.uint8Array({ minLength: 1, maxLength: 1 }),
  ),
});

function edited(bytes, { at, removed, inserted }) {
  const start = at % (bytes.length + 1);
  const parts = [bytes.subarray(0, start), Buffer.from(inserted), bytes.subarray(start + removed)];
  return Buffer.concat(parts);
}

export const mutated = (documents) =>
  fc
    .tuple(documents, fc.array(edit, { maxLength: 2 }))
    .map(([document, edits]) => edits.reduce(edited, Buffer.from(document)));

/** Documents with containers and strings on both sides of the size from which they are indexed. */
export const { largeJson } = fc.letrec((tie) => ({
  largeJson: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(json, fc.nat(50_000), fc.boolean()).map(([item, size, hasKeys]) => {
      const length = Math.ceil(size / (item.length + 20));
      const items = Array.from(
        { length },
        (_, index) => `"k${index}"${hasKeys ? ':' : ','}${item}`,
      );
      return hasKeys ? `{${items}}` : `[${items}]`;
    }),
    fc
      .tuple(literal, fc.nat(80_000))
      .map(([part, size]) => `"${part.slice(1, -1).repeat(size / part.length)}"`),
    fc
      .array(fc.oneof(json, tie('largeJson')), { minLength: 1, maxLength: 5 })
      .map((items) => `[${items}]`),
  ),
}));
