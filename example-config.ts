// Every setting, with its default. Copy what you need into scry.config.ts.
import { defineConfig } from 'scry';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export default defineConfig({
  // These go in front of the built-in lenses. To reorder or remove those, give a function:
  // lenses: (builtIn) => builtIn.filter((lens) => lens.name !== 'YAML'),
  lenses: [
    {
      name: 'Time',
      // A plausible Unix time, in seconds or milliseconds.
      when: (value) => typeof value === 'number' && value >= 1e9 && value < 1e13,
      render(value, { colors }) {
        const date = new Date(Number(value) * (Number(value) < 1e10 ? 1000 : 1));
        return [colors.date(date.toISOString()), date.toString()];
      },
    },
    {
      name: 'SQL',
      when: (value) =>
        typeof value === 'string' && /^\s*(select|insert|update|delete)\s/i.test(value),
      render: (value, { colors }) =>
        String(value).replace(
          /\s+(from|where|join|group by|order by|limit|values|set)\b/gi,
          (_, word: string) => `\n${colors.keyword(word)}`,
        ),
    },
    {
      name: 'Keys',
      when: isRecord,
      // A generator's lines are made only as you scroll to them.
      *render(value, { colors }) {
        for (const key of Object.keys(value as object).sort()) yield colors.key(key);
      },
    },
  ],

  indent: 2,
  keyClip: 200,
  valueClip: 500,
  cursorTracking: 'flexible', // or 'center'
  mouse: true,
  bell: true,

  theme: {
    key: 'blue',
    string: 'green',
    number: 'magenta',
    boolean: 'yellow',
    null: 'dim',
    symbol: 'cyan',
    function: 'cyan',
    date: 'magenta',
    regexp: 'red',
    type: 'bold',
    keyword: 'magenta',
    muted: 'dim',
    error: 'red',
    accent: 'cyan',
    added: 'green',
    removed: 'red',
    changed: 'yellow bold',
    cursor: 'inverse',
    selected: 'magenta bold',
    match: 'yellow inverse',
  },

  relations: { empty: true, through: false, scoped: false, showKinds: true },

  // { typeorm: () => globalThis.dataSource }
  orm: {},

  // { down: ['j', 'ctrl+n'], quit: 'X' }
  keys: {},

  // [{ when: (value) => value instanceof Money, preview: (money: Money) => money.format() }]
  openers: [],

  // [{ key: 'X', description: 'count the targets', run: (targets) => targets.length }]
  commands: [],

  // [{ method: 'getEnv', complete: () => Object.keys(process.env) }]
  completions: [],

  // Configs to merge in, such as one that a package exports.
  plugins: [],
});
