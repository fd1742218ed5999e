/** What made a table, which decides what may add to it. */
export type Origin = 'header' | 'parent of a header' | 'dotted key';

export class Table extends Map<string, TomlValue> {
  constructor(public origin: Origin) {
    super();
  }
}

/** A string is finished JSON: a scalar, an array or an inline table. Nothing can add to those. */
type TomlValue = string | Table | Table[];

/** The table as JSON, but for its last `}`. No recursion: a dotted key nests as deep as it is long. */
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
