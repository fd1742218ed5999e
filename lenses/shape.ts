import {
  clip,
  escapeText,
  inChunks,
  isIdentifier,
  queryEngine,
  quote,
  type Colors,
  type Lens,
  type Pieces,
  type RecordShape,
  type Shape,
} from '#lens/kit.js';
import { closingNotices, linesOf } from './support/lines.js';
import { linesAfterDraft } from './support/summary.js';

const MIN_DICTIONARY_KEYS = 10;
const MAX_LISTED_FIELDS = 200;

const memberCount = ({ names, generics, record }: Shape) =>
  names.size + generics.size + (record ? 1 : 0);

/** Enough to tell whether two fields hold the same sort of thing. */
function outline({ names, generics, record }: Shape): string {
  return [...(record ? ['object'] : []), ...names, ...generics.keys()][0] ?? '';
}

/** Whether its keys are data, such as package names or ids, rather than the names of fields. */
function isDictionary({ count, classes, fields, rest }: RecordShape): boolean {
  if (rest) return true;
  if (fields.size < MIN_DICTIONARY_KEYS || classes.size > 0) return false;
  const shapes = [...fields.values()];
  if (fields.size > MAX_LISTED_FIELDS && new Set(shapes.map(outline)).size <= 3) return true;
  if (new Set(shapes.map(outline)).size > 1) return false;
  const oddKeys = [...fields.keys()].filter((name) => !isIdentifier(name)).length;
  const uses = shapes.reduce((sum, shape) => sum + shape.count, 0);
  return oddKeys > fields.size / 2 || uses < (fields.size * count) / 4;
}

class TypeWriter {
  readonly #colors: Colors;

  constructor(colors: Colors) {
    this.#colors = colors;
  }

  *union(shape: Shape, margin: string): Pieces {
    const isAbsence = (name: string) => name === 'null' || name === 'undefined';
    const names = [...shape.names].sort((a, b) => Number(isAbsence(a)) - Number(isAbsence(b)));
    const members = [
      ...(shape.record ? [this.#record(shape.record, margin)] : []),
      ...Array.from(shape.generics, ([name, shapes]) => this.#generic(name, shapes, margin)),
      ...names.map((name) => this.#colors.accent(name)),
    ];
    if (members.length === 0) yield this.#colors.accent('unknown');
    for (const [index, member] of members.entries()) {
      if (index > 0) yield ' | ';
      yield member;
    }
  }

  *#generic(name: string, shapes: Shape[], margin: string): Pieces {
    const isArray = name === 'Array';
    const needsParentheses = memberCount(shapes[0]!) > 1;
    if (isArray) yield needsParentheses ? '(' : '';
    else yield `${this.#colors.type(name)}<`;
    for (const [index, shape] of shapes.entries()) {
      if (index > 0) yield ', ';
      yield this.union(shape, margin);
    }
    if (isArray) yield needsParentheses ? ')[]' : '[]';
    else yield '>';
  }

  *#record(record: RecordShape, margin: string): Pieces {
    const colors = this.#colors;
    if (isDictionary(record)) {
      const { emptyShape, mergeInto } = queryEngine();
      const keys = { ...emptyShape(), names: new Set(['string']) };
      const values = [...record.fields.values(), record.rest ?? emptyShape()].reduce(
        mergeInto,
        emptyShape(),
      );
      yield this.#generic('Record', [keys, values], margin);
      return;
    }
    const classes = escapeText(clip([...record.classes].join(', '), 60)).replaceAll('*/', '* /');
    yield classes ? `${colors.muted(`/* ${classes} */`)} {` : '{';
    for (const [name, field] of record.fields) {
      const key = colors.key(isIdentifier(name) ? escapeText(name) : quote(name));
      yield `\n${margin}  ${key}${field.count < record.count ? '?' : ''}: `;
      yield this.union(field, `${margin}  `);
      yield ';';
    }
    yield record.fields.size > 0 ? `\n${margin}}` : '}';
  }

  *declaration(shape: Shape): Pieces {
    yield `${this.#colors.keyword('type')} ${this.#colors.type('Value')} = `;
    yield this.union(shape, '');
    yield ';';
  }
}

export const shapeLens: Lens = {
  name: 'Shape',
  lazy: true,
  when: (_value, { node }) => ['object', 'array', 'map', 'set'].includes(node.kind),
  *render(_value, context) {
    const { node, colors } = context;
    yield* linesAfterDraft(node, queryEngine().shapeOf, function* ({ shape, isPartial }) {
      if (isPartial) yield colors.muted('// From a sample: the rest may hold other types.');
      yield* linesOf(inChunks(new TypeWriter(colors).declaration(shape)));
    });
    yield* closingNotices(context);
  },
};
