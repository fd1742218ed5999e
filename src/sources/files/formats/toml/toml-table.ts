/** How a table was defined, which decides how it may be extended. */
export type Origin = 'header' | 'parent of a header' | 'dotted key';

export class Table extends Map<string, TomlValue> {
  constructor(public origin: Origin) {
    super();
  }
}

/** A string is finished JSON: a scalar, an array or an inline table. Nothing can add to those. */
type TomlValue = string | Table | Table[];

/** The table's JSON without the last `}`. Iterative, since dotted keys can nest very deeply. */
export function* openTableJson(root: Table): Generator<string, void> {
  const open = [{ members: root.entries() as Iterator<[unknown, TomlValue]>, closer: '', gap: '' }];
  yield '{';
  for (let parent = open.at(-1); parent; parent = open.at(-1)) {
    const next = parent.members.next();
    if (next.done) {
      open.pop();
      yield parent.closer;
      continue;
    }
    const [key, value] = next.value;
    const lead = typeof key === 'string' ? `${parent.gap}${JSON.stringify(key)}:` : parent.gap;
    parent.gap = ',';
    if (typeof value === 'string') {
      yield lead + value;
    } else {
      const isArray = Array.isArray(value);
      open.push({ members: value.entries(), closer: isArray ? ']' : '}', gap: '' });
      yield lead + (isArray ? '[' : '{');
    }
  }
}
